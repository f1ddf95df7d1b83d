import type { Client } from "./client.ts";

interface Page<Node> {
  readonly nodes: readonly Node[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string | null };
}

/** Every node of a connection on `Query`, page by page. */
export async function allNodes<Node>(client: Client, connection: string, selection: string): Promise<Node[]> {
  const query = `query ($after: String) {
    page: ${connection}(after: $after) { nodes { ${selection} } pageInfo { hasNextPage endCursor } }
  }`;
  const nodes: Node[] = [];
  let page: Page<Node> | undefined;
  do {
    ({ page } = await client.request<{ page: Page<Node> }>(query, { after: page?.pageInfo.endCursor }));
    nodes.push(...page.nodes);
  } while (page.pageInfo.hasNextPage);
  return nodes;
}
