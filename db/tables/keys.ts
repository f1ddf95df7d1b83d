import { pgTable, text, uuid } from "drizzle-orm/pg-core";
import { createdAt, instant } from "../columns.ts";

/** Each includes the ones before it. */
export const SCOPES = ["read", "write", "admin"] as const;
export type KeyScope = (typeof SCOPES)[number];

export const apiKeys = pgTable("api_keys", {
  id: uuid().primaryKey(),
  name: text().notNull(),
  scope: text().$type<KeyScope>().notNull(),
  /** SHA-256 of the key. A key is 256 random bits, so a slow hash would add nothing. */
  hash: text().notNull().unique(),
  createdAt: createdAt(),
  revokedAt: instant(),
});
