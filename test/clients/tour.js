// Uses all of `volgraph/client` once. It runs as it is in Node, in Deno and in a page.

export async function tour({ allNodes, Client, DomainError }, api, symbol) {
  const client = new Client({ api });
  const csv = await client.download("/series/SPX.csv?from=2019-01-01");
  const { importSeries } = await client.upload(
    "mutation ($input: ImportSeriesInput!) { importSeries(input: $input) { rowsKept } }",
    { symbol },
    new File([csv], "prices.csv"),
  );
  const listed = await allNodes(
    client,
    "query ($after: String) { page: indices(simulated: true, first: 2, after: $after) { nodes { symbol } pageInfo { hasNextPage endCursor } } }",
  );

  const { fitModel } = await client.request("mutation ($input: FitModelInput!) { fitModel(input: $input) { id } }", {
    input: { symbol, model: { ewma: {} } },
  });
  let status;
  for await (const { job } of client.subscribe("subscription ($id: ID!) { job(id: $id) { status } }", fitModel)) {
    status = job.status;
  }
  const fit = await client.runJob(
    { mutation: "fitModel", inputType: "FitModelInput", jobType: "FitJob", result: "fittedModel { observations }" },
    { symbol, model: { garch: {} } },
  );

  const stop = new AbortController();
  const aborted = await client
    .runJob(
      { mutation: "runBacktest", inputType: "RunBacktestInput", jobType: "BacktestJob", result: "backtest { id }" },
      { symbol: "SPX", testFrom: "2005-01-03", refitEvery: 1, models: [{ label: symbol, model: { garch: {} } }] },
      { signal: stop.signal, onProgress: () => stop.abort() },
    )
    .catch((error) => error.name);
  const { jobs } = await client.request('{ jobs(status: [CANCELLED], mutation: ["runBacktest"]) { nodes { input } } }');

  const refusal = await client.request('{ index(symbol: "SPX") { risk(confidence: 9) { tail } } }').catch((e) => e);
  return {
    rows: importSeries.rowsKept,
    simulated: listed.length,
    status,
    observations: fit.observations,
    aborted,
    isCancelled: jobs.nodes.some(({ input }) => input.models[0].label === symbol),
    refusal: refusal instanceof DomainError && refusal.reason,
  };
}

/** The S&P 500 sample has 326 days from 2019 on. */
export const EXPECTED = {
  rows: 326,
  simulated: 5,
  status: "SUCCEEDED",
  observations: 325,
  aborted: "AbortError",
  isCancelled: true,
  refusal: "OUT_OF_RANGE",
};
