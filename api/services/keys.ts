import { createHash, randomBytes, randomUUID } from "node:crypto";
import { type ApiKey, allKeys, insertKey, markRevoked } from "../../db/queries/keys.ts";
import type { Store } from "../../db/store.ts";
import { type KeyScope, SCOPES } from "../../db/tables/keys.ts";
import { DomainError } from "../../domain/errors.ts";
import { type Caller, isUuid, LOCAL_CALLER } from "../context.ts";

const KEYS_CHANGED = "keys-changed";
/** Changes are announced at once. This is the longest that one goes unseen if the announcement is lost. */
const REFRESH_MS = 5_000;
/** How often a caller that stays connected is looked at again. */
const RECHECK_MS = 1_000;

/** Secrets are compared by their hashes, so the time of a comparison tells nothing. */
export function hashOf(secret: string): string {
  return createHash("sha256").update(secret).digest("hex");
}

export function requireScope({ scope }: Caller, needed: KeyScope): void {
  if (SCOPES.indexOf(scope) >= SCOPES.indexOf(needed)) return;
  throw new DomainError("SCOPE_TOO_NARROW", `This needs a key with the ${needed} scope; this key has ${scope}.`);
}

/** The only time that the key itself is known. */
export async function createKey(store: Store, name: string, scope: KeyScope): Promise<{ secret: string; key: ApiKey }> {
  if (!/^\P{Cc}{1,100}$/u.test(name)) {
    throw new DomainError("BAD_NAME", "A key's name has 1 to 100 characters, and no control characters.");
  }
  const secret = `vg_${randomBytes(32).toString("base64url")}`;
  const key = await insertKey(store.db, { id: randomUUID(), name, scope, hash: hashOf(secret) });
  store.publish(KEYS_CHANGED, "");
  return { secret, key };
}

export async function revokeKey(store: Store, id: string): Promise<ApiKey> {
  const key = isUuid(id) ? await markRevoked(store.db, id) : undefined;
  if (!key) throw new DomainError("UNKNOWN_KEY", "There is no key with this id. List the keys to find it.");
  store.publish(KEYS_CHANGED, "");
  return key;
}

/** Tells who is calling, from a copy of the keys that is kept fresh. */
export class Keys {
  readonly #store: Store;
  readonly #adminHash?: string;
  readonly #loopback: boolean;
  #known: Promise<readonly ApiKey[]> = Promise.resolve([]);
  #readAt = 0;

  private constructor(store: Store, adminKey: string | undefined, loopback: boolean) {
    this.#store = store;
    this.#adminHash = adminKey && hashOf(adminKey);
    this.#loopback = loopback;
  }

  static async open(store: Store, adminKey: string | undefined, loopback: boolean): Promise<Keys> {
    const known = await allKeys(store.db);
    if (!loopback && !adminKey && known.every(({ revokedAt }) => revokedAt)) {
      throw new DomainError(
        "NO_API_KEY",
        "Only a loopback address is served without an API key. Run `volgraph keys create NAME`, or set VOLGRAPH_ADMIN_KEY.",
      );
    }
    const keys = new Keys(store, adminKey, loopback);
    keys.#known = Promise.resolve(known);
    store.subscribe(KEYS_CHANGED, () => keys.#refresh());
    return keys;
  }

  /** By id, revoked ones too. */
  list(): Promise<readonly ApiKey[]> {
    if (!this.#store.embedded && Date.now() - this.#readAt > REFRESH_MS) this.#refresh();
    return this.#known;
  }

  /** Once a key has been made, one is always needed: revoking the last must not open the door. */
  async identify(secret: string | null): Promise<Caller> {
    const known = await this.list();
    if (this.#loopback && !this.#adminHash && known.length === 0) return LOCAL_CALLER;
    if (secret === null) {
      throw new DomainError("NO_KEY", "Send an API key in the header `Authorization: Bearer KEY`.");
    }
    const hash = hashOf(secret);
    if (hash === this.#adminHash) return { id: "admin", scope: "admin" };
    const key = known.find((candidate) => candidate.hash === hash && !candidate.revokedAt);
    if (key) return { id: key.id, scope: key.scope };
    throw new DomainError("BAD_KEY", "The API key is unknown or revoked.");
  }

  /** Tells `onLost` why, once this secret would no longer be let in. Returns the function that stops watching. */
  watch(secret: string | null, onLost: (refusal: Error) => void): () => void {
    const timer = setInterval(() => {
      this.identify(secret).catch((refusal: Error) => {
        clearInterval(timer);
        onLost(refusal);
      });
    }, RECHECK_MS).unref();
    return () => clearInterval(timer);
  }

  #refresh(): void {
    const previous = this.#known;
    this.#readAt = Date.now();
    // While the database is away, no key can have changed.
    this.#known = allKeys(this.#store.db).catch(() => previous);
  }
}
