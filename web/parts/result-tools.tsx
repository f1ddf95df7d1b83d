import { change, fetchFile, request } from "../api/client.ts";
import { reloadAll } from "../api/session.ts";
import { download } from "../download.ts";
import { DeleteResultDocument, NameResultDocument } from "../generated/graphql.ts";
import { go } from "../state/place.ts";
import { Action, Ask } from "./action.tsx";
import { Field } from "./fields.tsx";

/** The API's files of each type of result: the folder of their route, and their formats. */
const FILES: Record<string, readonly [folder: string, ...formats: string[]] | undefined> = {
  Backtest: ["backtests", "csv"],
  BacktestStudy: ["backtest-studies", "csv"],
  Network: ["networks", "csv", "graphml"],
  NetworkBacktest: ["network-backtests", "csv"],
  PanelCheckpoint: ["models", "onnx"],
  RollingNetwork: ["rolling-networks", "csv"],
  Simulation: ["simulations", "csv"],
};

interface Props {
  readonly id: string;
  readonly type: string;
  readonly title?: string | null;
  /** The link to open once it is deleted. */
  readonly after: string;
}

/** Downloads, names or deletes a stored result. */
export function ResultTools({ id, type, title, after }: Props) {
  const [folder, ...formats] = FILES[type] ?? [];
  const save = async (format: string) =>
    download(title ?? `${type} ${id}`, format, await fetchFile(`${folder}/${encodeURIComponent(id)}.${format}`));
  async function remove() {
    await request(DeleteResultDocument, { id });
    go(after, { replace: true });
    reloadAll();
  }
  return (
    <>
      {formats.map((format) => (
        <Action key={format} look="quiet" act={() => save(format)}>
          Download {format === "graphml" ? "GraphML" : format.toUpperCase()}
        </Action>
      ))}
      <Ask
        label={title ? "Rename" : "Name it"}
        look="quiet"
        title="Name this result"
        action="Save"
        submit={({ text }) => change(NameResultDocument, { id, title: text("title") ?? null })}
      >
        <Field label="Name" name="title" defaultValue={title ?? ""} />
        <p className="muted">A result with a name is kept when old ones are pruned.</p>
      </Ask>
      <Ask label="Delete" look="quiet" title="Delete this result?" submit={remove}>
        <p>Its data stay, so it can be run again.</p>
      </Ask>
    </>
  );
}
