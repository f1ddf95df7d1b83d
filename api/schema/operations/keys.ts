import type { ApiKey } from "../../../db/queries/keys.ts";
import { createKey, requireScope, revokeKey } from "../../services/keys.ts";
import { pageOf } from "../../services/paging.ts";
import { builder } from "../builder.ts";
import { connectionOf, pageArguments } from "../common.ts";
import { addNode } from "../node.ts";

const Scope = builder.enumType("Scope", {
  description: "What an API key may do. Each scope includes the ones before it.",
  values: {
    READ: { value: "read", description: "Queries, subscriptions, downloads and metrics." },
    WRITE: { value: "write", description: "Also mutations: imports, edits and jobs." },
    ADMIN: { value: "admin", description: "Also keys, pruning and backups." },
  } as const,
});

const ApiKeyType = builder.objectRef<ApiKey>("ApiKey").implement({
  description: "An API key. Only its hash is stored.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "For `revokeApiKey`. It is not the key." }),
    name: t.exposeString("name", { description: "Who or what uses it." }),
    scope: t.expose("scope", { type: Scope, description: "What it may do." }),
    createdAt: t.expose("createdAt", { type: "DateTime", description: "When it was made." }),
    revokedAt: t.expose("revokedAt", {
      type: "DateTime",
      nullable: true,
      description: "When it was revoked, if it was.",
    }),
  }),
});

const NewApiKey = builder.objectRef<{ secret: string; key: ApiKey }>("NewApiKey").implement({
  description: "A key that was just made.",
  fields: (t) => ({
    secret: t.exposeString("secret", {
      description: "To send as `Authorization: Bearer SECRET`. It is shown this once.",
    }),
    key: t.expose("key", { type: ApiKeyType, description: "What is stored of it." }),
  }),
});

addNode(ApiKeyType, {
  find: async ({ caller, keys }, id) =>
    caller.scope === "admin" ? (await keys.list()).find((key) => key.id === id) : null,
});

const ApiKeyConnection = connectionOf(ApiKeyType);

builder.queryField("apiKeys", (t) =>
  t.field({
    type: ApiKeyConnection,
    description: "The API keys, revoked ones too. Needs the admin scope.",
    args: { ...pageArguments, scope: t.arg({ type: Scope, description: "Only keys of this scope." }) },
    async resolve(_root, args, context) {
      requireScope(context.caller, "admin");
      const keys = (await context.keys.list()).filter(({ scope }) => scope === (args.scope ?? scope));
      return pageOf(context, args, keys, ({ id }) => id);
    },
  }),
);

builder.mutationFields((t) => ({
  createApiKey: t.field({
    type: NewApiKey,
    description:
      "Makes a key. From the first one on, every request needs a key, on loopback too. Needs the admin scope.",
    args: {
      name: t.arg.string({ required: true, description: "Who or what will use it." }),
      scope: t.arg({ type: Scope, required: true, description: "What it may do." }),
    },
    resolve(_root, { name, scope }, { caller, store }) {
      requireScope(caller, "admin");
      return createKey(store, name, scope);
    },
  }),
  revokeApiKey: t.field({
    type: ApiKeyType,
    description: "Ends a key's access, on every API. Needs the admin scope.",
    args: { id: t.arg.id({ required: true, description: "The key's id." }) },
    resolve(_root, { id }, { caller, store }) {
      requireScope(caller, "admin");
      return revokeKey(store, id);
    },
  }),
}));
