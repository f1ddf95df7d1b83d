import type { GraphQLError } from "graphql";
import { DomainError } from "../../domain/errors.ts";
import { FairQueue, type Party } from "../../domain/fair-queue.ts";
import type { Context } from "../context.ts";

// What a request takes of the API: its cost, which counts computing and the size of its reply, and the stored data
// that it holds. A request that grows large waits for one of a few places, which bounds the memory of all together.

/** A number in a list takes about 20 bytes of a reply, and costs 0.01. */
export const REPLY_BYTES_PER_COST = 2_000;
const HELD_BYTES_PER_COST = 4_000;
/** Of its reply and the data that it holds. */
const LARGE_BYTES = 16e6;
const LARGE_AT_ONCE = 2;

interface Place {
  readonly party: Party;
  readonly enter: () => void;
}

const waiting = new FairQueue<Place>();
const occupied = new Set<Place>();
const givenUp = new WeakSet<Place>();

function fillPlaces(): void {
  const hasNone = ({ party }: Place) => ![...occupied].some((place) => place.party.owner === party.owner);
  while (occupied.size < LARGE_AT_ONCE) {
    const place = waiting.take(hasNone);
    if (!place) return;
    if (!givenUp.has(place)) occupied.add(place);
    place.enter();
  }
}

/** The account of one request, or of one event of a subscription. */
export class Spending {
  /** Towards the cost limit. */
  cost = 0;
  replyBytes = 0;
  /** The names of the stored things that it holds, and their size. */
  readonly held = new Set<string>();
  heldBytes = 0;
  /** Set once the request is over its limit. Every later field fails with it. */
  refusal?: GraphQLError;
  /** Set while the request is large and has no place yet. */
  waiting?: Promise<void>;
  #place?: Place;

  askForPlaceIfLarge(party: Party): void {
    if (this.#place || this.replyBytes + this.heldBytes < LARGE_BYTES) return;
    const entered = new Promise<void>((enter) => {
      this.#place = { party, enter };
      waiting.add(this.#place);
    });
    this.waiting = entered.then(() => {
      this.waiting = undefined;
    });
    fillPlaces();
  }

  /** For when the reply has been sent, or its client has gone. */
  leavePlace(): void {
    if (!this.#place) return;
    givenUp.add(this.#place);
    occupied.delete(this.#place);
    this.#place.enter();
    fillPlaces();
  }

  /** For the next event. */
  reset(): void {
    this.leavePlace();
    this.#place = undefined;
    this.refusal = undefined;
    this.held.clear();
    this.cost = this.replyBytes = this.heldBytes = 0;
  }
}

/** The whole request is over a limit, and not just the field that found it so. */
export class TooCostly extends DomainError {
  constructor(what: string, value: number, limit: number) {
    super("LIMIT_EXCEEDED", `${what} is ${Math.floor(value)}; the limit is ${limit}.`);
  }
}

export function checkCost(cost: number, { limits }: Context["config"]): void {
  if (Math.floor(cost) <= limits.cost) return;
  throw new TooCostly(
    "The cost of the query (ask for smaller pages, or fewer large or computed fields)",
    cost,
    limits.cost,
  );
}

function grow({ spent, party, connection }: Context): void {
  // A job has limits of its own, and work that outlives its request would never leave its place.
  if (connection?.isOpen()) spent.askForPlaceIfLarge(party);
}

export function charge(context: Context, cost: number, replyBytes = 0): void {
  const { spent } = context;
  spent.cost += cost;
  spent.replyBytes += replyBytes;
  checkCost(spent.cost, context.config);
  grow(context);
}

/** For computing that grows with the data, beyond a computed field's own cost. A job has limits of its own. */
export function chargeWork(context: Context, cost: number): void {
  if (context.connection) charge(context, cost);
}

/** Await this before loading `bytes` of stored data, or more of it. Any one thing may be held, whatever its size. */
export async function hold(context: Context, name: string, bytes: number): Promise<void> {
  const { spent, config, connection } = context;
  spent.heldBytes += bytes;
  spent.held.add(name);
  const limit = config.limits.cost * HELD_BYTES_PER_COST;
  if (connection && spent.held.size > 1 && spent.heldBytes > limit) {
    throw new TooCostly(
      "The size in bytes of the stored data that the query reads (ask for smaller pages)",
      spent.heldBytes,
      limit,
    );
  }
  grow(context);
  await spent.waiting;
}

/** Waits until the request may go on, and throws if its work has been dropped. */
export async function proceed({ spent, turns, signal }: Context): Promise<void> {
  await spent.waiting;
  await turns.next();
  if (signal.aborted) throw spent.refusal ?? signal.reason;
}
