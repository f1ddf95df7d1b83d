import { request } from "../api/client.ts";
import type { Series } from "../api/use-catalog.ts";
import { useQuery } from "../api/use-query.ts";
import { BuildRollingNetworkDocument, type NetworkSpec, RecentNetworksDocument } from "../generated/graphql.ts";
import { Heading } from "../parts/card.tsx";
import { Checks, type Entries, Field, Form, Menu, seriesOptions } from "../parts/fields.tsx";
import { Empty } from "../parts/states.tsx";
import { follow, Workbench } from "../parts/workbench.tsx";
import type { Params } from "../state/place.ts";
import { methodOf, NetworkResult } from "./network-result.tsx";

/** Real markets if there are enough, and else the simulated ones: a link between the two kinds would mean nothing. */
function firstMarkets(catalog: readonly Series[]): string[] {
  const long = catalog.filter(({ observations }) => observations > 500);
  const real = long.filter(({ simulated }) => !simulated);
  const simulated = long.filter(({ simulated }) => simulated);
  return (real.length > 2 || simulated.length < 2 ? real : simulated).slice(0, 6).map(({ symbol }) => symbol);
}

async function submit({ text, number, list }: Entries) {
  const method: NetworkSpec =
    text("method") === "narGarch" ? { narGarch: { falseDiscoveryControl: true } } : { dieboldYilmaz: {} };
  const input = {
    symbols: list("symbols"),
    method,
    window: number("window"),
    step: number("step"),
    from: text("from"),
  };
  follow("network", await request(BuildRollingNetworkDocument, { input }));
}

export function NetworkView({ params }: { params: Params }) {
  const recent = useQuery(RecentNetworksDocument, {});
  return (
    <>
      <Heading title="Network" note="Who moves whom, over a window that slides through time." />
      <Workbench
        view="network"
        params={params}
        form={(catalog) => (
          <Form action="Build network" submit={submit}>
            <Checks label="Markets" name="symbols" options={seriesOptions(catalog)} checked={firstMarkets(catalog)} />
            <Menu
              label="Method"
              name="method"
              options={[
                ["dieboldYilmaz", "Diebold-Yilmaz: volatility"],
                ["narGarch", "NAR-GARCH: returns"],
              ]}
            />
            <div className="halves">
              <Field label="Window, days" name="window" type="number" min={1} required defaultValue={250} />
              <Field label="Step, days" name="step" type="number" min={1} required defaultValue={20} />
            </div>
            <Field label="From (optional)" name="from" type="date" />
          </Form>
        )}
        recent={recent}
        earlier={({ rollingNetworks }) =>
          rollingNetworks.nodes.map((each) => ({ ...each, series: each.revisions, detail: methodOf(each.method).name }))
        }
        result={(id) => <NetworkResult key={id} id={id} params={params} />}
        empty={<Empty title="No network yet">Press “Build network” to see how shocks pass between markets.</Empty>}
      />
    </>
  );
}
