// A large payload is stored as its outline and its columns, so that a column can be read without the others.

const COLUMN_TYPES = {
  Float64Array,
  Float32Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
};
type ColumnType = keyof typeof COLUMN_TYPES;

/** A shorter one stays in the outline. */
const LEAST_COLUMN_BYTES = 512;

/** The keys that lead from a payload to one of its typed arrays. */
export type ColumnPath = readonly (string | number)[];

export interface StoredColumn {
  readonly path: ColumnPath;
  readonly type: ColumnType;
  /** In bytes, from the start of the first column. */
  readonly offset: number;
  readonly bytes: number;
}

export interface Outline {
  /** With null in the place of each column. */
  readonly payload: unknown;
  readonly columns: readonly StoredColumn[];
}

const isPlainObject = (value: unknown): value is object =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/** The outline, and the bytes of each column, which share the payload's memory. */
export function takeApart(payload: unknown): { outline: Outline; contents: Uint8Array[] } {
  const columns: StoredColumn[] = [];
  const contents: Uint8Array[] = [];
  let offset = 0;
  const without = (value: unknown, path: ColumnPath): unknown => {
    const within = (item: unknown, key: string | number) =>
      typeof item === "object" ? without(item, [...path, key]) : item;
    if (Array.isArray(value)) return value.map(within);
    if (isPlainObject(value)) {
      return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, within(item, key)]));
    }
    if (!ArrayBuffer.isView(value) || value.byteLength < LEAST_COLUMN_BYTES) return value;
    const type = (Object.keys(COLUMN_TYPES) as ColumnType[]).find((name) => value instanceof COLUMN_TYPES[name]);
    if (!type) return value;
    columns.push({ path, type, offset, bytes: value.byteLength });
    contents.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    offset += value.byteLength;
    return null;
  };
  return { outline: { payload: without(payload, []), columns }, contents };
}

export function columnFrom({ type }: StoredColumn, { buffer }: Uint8Array<ArrayBuffer>): ArrayBufferView {
  return new COLUMN_TYPES[type](buffer);
}

export function putColumn({ payload }: Outline, { path }: StoredColumn, values: object): void {
  type Branch = Record<string | number, unknown>;
  const parent = path.slice(0, -1).reduce((branch, key) => branch[key] as Branch, payload as Branch);
  parent[path[path.length - 1]] = values;
}
