import { DomainError } from "../../domain/errors.ts";
import { Client } from "../client.ts";
import type { Command } from "../command.ts";
import { graphql } from "../generated/gql.ts";
import type { ModelsQuery } from "../generated/graphql.ts";
import { type ClientFlags, clientCommand } from "../options.ts";
import { print } from "../output.ts";

const MODELS = graphql(`query Models {
  models { name summary needs host aliases { name } settings { name type choices default description } }
}`);

async function listModels(kind: string | undefined, flags: ClientFlags): Promise<void> {
  const { models } = await new Client(flags).request(MODELS);
  const namesOf = (model: ModelsQuery["models"][number]) => [
    ...new Set([model, ...model.aliases].map(({ name }) => name)),
  ];
  if (kind === undefined) {
    const rows = models.map((model) => [namesOf(model).join(" "), model.needs.join(" "), model.host, model.summary]);
    return print(flags, { json: models, rows: [["names", "needs", "host", "summary"], ...rows] });
  }
  const model = models.find((each) => namesOf(each).includes(kind));
  if (!model) throw new DomainError("UNKNOWN_MODEL", `There is no model "${kind}". \`volgraph models\` lists them.`);
  const rows = model.settings.map(({ name, type, choices, default: usual, description }) => [
    name,
    choices.join(" ") || type,
    usual === null || typeof usual === "object" ? null : String(usual),
    description,
  ]);
  print(flags, { json: model, rows: [["setting", "values", "default", "description"], ...rows] });
}

export function addModelsCommand(program: Command): void {
  clientCommand(program, "models [kind]")
    .description("list the kinds of model, or the settings of one")
    .examples("volgraph models", "volgraph models garch")
    .action(listModels);
}
