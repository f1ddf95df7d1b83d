import { useQuery } from "../../api/use-query.ts";
import { Chart } from "../../charts/chart.tsx";
import { heatMap } from "../../charts/network.ts";
import { share } from "../../format.ts";
import { type NetworkGroupInput, NetworkGroupsDocument } from "../../generated/graphql.ts";
import { Ask } from "../../parts/action.tsx";
import { Card } from "../../parts/card.tsx";
import { listIn, listText } from "../../parts/controls.tsx";
import { type Entries, Field } from "../../parts/fields.tsx";
import { Loaded } from "../../parts/states.tsx";
import { Table } from "../../parts/table.tsx";
import { adjust, type Params } from "../../state/place.ts";
import { heightFor } from "./graph.tsx";

interface Props {
  readonly id: string;
  readonly symbols: readonly string[];
  /** Of a rolling network's frame. */
  readonly date?: string;
  /** A portfolio's own network is grouped by its first tag until another grouping is chosen. */
  readonly usual?: { portfolio: string; tag?: string };
  readonly params: Params;
}

export function Groups({ id, symbols, date, usual, params }: Props) {
  const groups = listIn<NetworkGroupInput>(params.groups);
  const { portfolio, tag } = { ...usual, ...params };
  const grouping = groups.length > 0 ? { groups } : portfolio && tag ? { portfolio, tag } : undefined;
  const query = useQuery(NetworkGroupsDocument, { id, date, ...grouping }, { skip: !grouping, keep: true });

  function regroup({ list, text }: Entries) {
    const names = list("group").map((name) => name.trim());
    const typed = [...new Set(names.filter(Boolean))].map((name) => ({
      name,
      symbols: symbols.filter((_, i) => names[i] === name),
    }));
    adjust({ groups: listText(typed), portfolio: text("portfolio"), tag: text("tag") });
  }

  return (
    <Card
      title={grouping?.tag ? `Groups: ${grouping.tag}` : "Groups"}
      note="The same table by sector, region or any other grouping"
      queries={grouping && [query]}
      tools={
        <Ask label="Set the groups" title="Groups of markets" submit={regroup}>
          <p>Name each market's group.</p>
          <div className="options">
            {symbols.map((symbol) => (
              <Field
                key={symbol}
                label={symbol}
                name="group"
                defaultValue={groups.find((group) => group.symbols.includes(symbol))?.name}
              />
            ))}
          </div>
          <p>Or leave those empty, and take the groups from a tag of a portfolio's positions.</p>
          <div className="options">
            <Field label="Portfolio" name="portfolio" defaultValue={portfolio} />
            <Field label="Tag" name="tag" defaultValue={tag} />
          </div>
        </Ask>
      }
    >
      {grouping && (
        <Loaded
          query={query}
          pick={(data) => (data.network ?? data.portfolioNetwork ?? data.rollingNetwork?.frame)?.grouped}
        >
          {({ nodes, adjacency, totalConnectedness, totalUnderIndependence }) => (
            <>
              <p className="verdict">
                {share(totalConnectedness)} of variance comes from other groups. Independent markets would show{" "}
                {share(totalUnderIndependence)}.
              </p>
              <Table
                rows={nodes}
                file="Groups"
                columns={[
                  { name: "Group", value: ({ name }) => name },
                  { name: "Within", value: ({ within }) => within, format: share },
                  { name: "Gives", value: ({ toOthers }) => toOthers, format: share },
                  { name: "Gets", value: ({ fromOthers }) => fromOthers, format: share },
                  { name: "Net", value: ({ net }) => net, format: share, bars: true },
                ]}
              />
              <Chart
                label="Every pair of groups"
                figure={heatMap(adjacency, {
                  markets: nodes.map(({ name }) => ({ symbol: name, simulated: false })),
                  signed: false,
                })}
                height={heightFor(nodes.length)}
              />
            </>
          )}
        </Loaded>
      )}
    </Card>
  );
}
