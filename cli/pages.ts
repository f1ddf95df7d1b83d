import type { Client } from "./client.ts";

interface Page<Node> {
  readonly nodes: readonly Node[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
}

/** Every node of a connection on `Query`, page by page. `filters` are its arguments of the type String. */
export async function allNodes<Node>(
  client: Client,
  connection: string,
  selection: string,
  filters: Readonly<Record<string, string | undefined>> = {},
): Promise<Node[]> {
  const names = ["after", ...Object.keys(filters)];
  const query = `query (${names.map((name) => `$${name}: String`)}) {
    page: ${connection}(${names.map((name) => `${name}: $${name}`)}) { nodes { ${selection} } pageInfo { hasNextPage endCursor } }
  }`;
  const nodes: Node[] = [];
  let page: Page<Node> | undefined;
  do {
    ({ page } = await client.request<{ page: Page<Node> }>(query, { ...filters, after: page?.pageInfo.endCursor }));
    nodes.push(...page.nodes);
  } while (page.pageInfo.hasNextPage);
  return nodes;
}
