import type { Client, Operation } from "./client.ts";

interface Page<Node> {
  readonly nodes: readonly Node[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor?: string | null };
}

/** Every node of a connection, page by page. The query takes `$after`, and names the connection `page`. */
export async function allNodes<Node, Variables extends { after?: string | null }>(
  client: Client,
  query: Operation<{ page: Page<Node> }, Variables>,
  variables?: NoInfer<Variables>,
): Promise<Node[]> {
  const nodes: Node[] = [];
  let page: Page<Node> | undefined;
  do {
    ({ page } = await client.request(query, { ...variables, after: page?.pageInfo.endCursor } as Variables));
    nodes.push(...page.nodes);
  } while (page.pageInfo.hasNextPage);
  return nodes;
}
