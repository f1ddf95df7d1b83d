import { memo } from "react";
import { request } from "../api/client.ts";
import { useAction } from "../api/use-action.ts";
import { firstChoice, hasReturns, useCatalog } from "../api/use-catalog.ts";
import { useQuery } from "../api/use-query.ts";
import { duration, moment, NONE, seriesLabel } from "../format.ts";
import { FitModelDocument, type JobStatus, JobsDocument, RunnersDocument } from "../generated/graphql.ts";
import { HORIZON } from "../models.ts";
import { Badge, SeriesNames } from "../parts/badges.tsx";
import { Card, Heading } from "../parts/card.tsx";
import { Switch } from "../parts/fields.tsx";
import { Cancel, JobCard, kindOf, Progress, Status } from "../parts/job.tsx";
import { Notices } from "../parts/notices.tsx";
import { Empty, Failure, Loaded, unlessEmpty } from "../parts/states.tsx";
import { Pager, Table } from "../parts/table.tsx";
import { follow } from "../parts/workbench.tsx";
import { adjust, linkTo, type Params } from "../state/place.ts";

/** A browser holds six connections to a server, so the lists are polled and only the job in view is subscribed to. */
const POLL_MS = 2_000;

const FILTERS: readonly { name: string; text: string; status?: JobStatus[] }[] = [
  { name: "", text: "All" },
  { name: "active", text: "Active", status: ["QUEUED", "RUNNING"] },
  { name: "failed", text: "Failed", status: ["FAILED"] },
];

/** Spares the loss curves from being drawn again at each poll. */
const WatchedJob = memo(JobCard);

function Runners() {
  const query = useQuery(RunnersDocument, {}, { poll: POLL_MS });
  return (
    <Card title="Runners" note="They train and serve the neural models" queries={[query]}>
      <Loaded
        query={query}
        pick={({ runners }) => unlessEmpty(runners.nodes)}
        missing={
          <Empty title="No runner is connected">
            Neural jobs wait for one: start it with <code>volgraph runner</code>.
          </Empty>
        }
      >
        {(runners) => (
          <>
            <Table
              rows={runners}
              columns={[
                { name: "Name", value: ({ name }) => name },
                {
                  name: "State",
                  show: ({ connected, jobId }) =>
                    connected ? (
                      <Badge tone={jobId ? "accent" : "good"}>{jobId ? "Training" : "Idle"}</Badge>
                    ) : (
                      <Badge tone="bad">Silent</Badge>
                    ),
                },
                { name: "Engine", value: ({ engine }) => engine ?? "Loading" },
                { name: "Device", value: ({ device }) => device },
                { name: "Checkpoints", value: ({ checkpoints }) => checkpoints.join(", ") || NONE },
              ]}
            />
            <Notices notices={runners.flatMap(({ notices }) => notices)} />
          </>
        )}
      </Loaded>
    </Card>
  );
}

export function JobsView({ params }: { params: Params }) {
  const filter = FILTERS.find(({ name }) => name === params.show) ?? FILTERS[0];
  const page = useQuery(JobsDocument, { after: params.after, status: filter.status }, { poll: POLL_MS });
  const listed = page.data?.jobs.nodes ?? [];
  const shown = params.job ?? listed[0]?.id;

  const usable = useCatalog().data?.filter(hasReturns) ?? [];
  const series = usable.length > 0 ? firstChoice(usable) : undefined;
  const train = useAction(async (symbol: string) => {
    // With a seed that was used before, the stored result would come back and there would be nothing to watch.
    const seed = 1 + Math.floor(1e6 * Math.random());
    const model = { recurrent: { hiddenSize: 8, training: { epochs: 20 } } };
    follow("jobs", await request(FitModelDocument, { input: { symbol, model, seed, horizon: HORIZON } }));
    page.reload();
  });

  return (
    <>
      <Heading title="Jobs" note="Work that runs in the background, and survives a restart.">
        {series && (
          <button type="button" className="primary" disabled={train.busy} onClick={() => train.run(series.symbol)}>
            Train a small GARCH-GRU on {seriesLabel(series)}
          </button>
        )}
      </Heading>
      <div className="stack">
        <Failure error={train.error} />
        {shown && <WatchedJob id={shown} />}
        <Card
          title="All jobs"
          note="Newest first"
          queries={[page]}
          tools={
            <Switch
              label="Status"
              options={FILTERS.map(({ name, text }) => [name, text])}
              value={filter.name}
              choose={(show) => adjust({ show, after: undefined })}
            />
          }
        >
          <Loaded
            query={page}
            pick={({ jobs }) => (jobs.nodes.length > 0 ? jobs : null)}
            missing={
              <Empty title="No jobs here">
                Fits, backtests, spillover networks and scenarios are listed as they start.
              </Empty>
            }
          >
            {({ nodes, pageInfo }) => (
              <>
                <Table
                  rows={nodes}
                  isChosen={({ id }) => id === shown}
                  columns={[
                    {
                      name: "Job",
                      show: (job) => (
                        <a href={linkTo("jobs", { ...params, job: job.id })} onClick={() => scrollTo(0, 0)}>
                          {kindOf(job)}
                        </a>
                      ),
                    },
                    { name: "Series", show: (job) => <SeriesNames series={job.revisions} count={job.revisionCount} /> },
                    { name: "Status", show: (job) => <Status job={job} /> },
                    { name: "Progress", show: (job) => <Progress job={job} /> },
                    { name: "Asked for", value: ({ createdAt }) => moment(createdAt) },
                    {
                      name: "Took",
                      show: (job) =>
                        job.finishedAt ? (
                          duration(job.createdAt, job.finishedAt)
                        ) : (
                          <Cancel job={job} done={page.reload} />
                        ),
                    },
                  ]}
                />
                <Pager after={params.after} pageInfo={pageInfo} />
              </>
            )}
          </Loaded>
        </Card>
        <Runners />
      </div>
    </>
  );
}
