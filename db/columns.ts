import { customType, timestamp } from "drizzle-orm/pg-core";

/** Bytes, usually the CBOR of `domain/codec.ts`. */
export const bytea = customType<{ data: Uint8Array }>({ dataType: () => "bytea" });

export const instant = () => timestamp({ withTimezone: true, precision: 3 });
export const createdAt = () => instant().notNull().defaultNow();
