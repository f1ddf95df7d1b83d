import { useEffect } from "react";
import { request } from "../api/client.ts";
import { useAction } from "../api/use-action.ts";
import { type Job, useJob } from "../api/use-job.ts";
import { Chart } from "../charts/chart.tsx";
import { lossChart } from "../charts/fit.ts";
import { inWords, percent } from "../format.ts";
import { CancelJobDocument, type JobStateFragment, type JobStatus } from "../generated/graphql.ts";
import { go, linkTo } from "../state/place.ts";
import { Badge, SeriesNames, type Tone } from "./badges.tsx";
import { Card } from "./card.tsx";
import { Notices } from "./notices.tsx";
import { Failure, Loaded } from "./states.tsx";

const TONES: Record<JobStatus, Tone> = {
  QUEUED: "plain",
  RUNNING: "accent",
  SUCCEEDED: "good",
  FAILED: "bad",
  CANCELLED: "warn",
};

/** RollingNetworkJob as "Rolling network". */
export const kindOf = ({ __typename }: JobStateFragment) =>
  inWords(__typename.replace(/Job$/, "").replace(/\B[A-Z]/g, "_$&"));

export const Status = ({ job }: { job: JobStateFragment }) => (
  <Badge tone={TONES[job.status]}>{inWords(job.status)}</Badge>
);

export function Progress({ job }: { job: JobStateFragment }) {
  return (
    <span className="progress">
      <progress value={job.progress} aria-label="Progress" />
      {percent(job.progress, 0)}
    </span>
  );
}

export function Cancel({ job: { id, finishedAt }, done }: { job: JobStateFragment; done?: () => void }) {
  const cancel = useAction(() => request(CancelJobDocument, { id }).then(done));
  if (finishedAt) return null;
  return (
    <>
      <button type="button" onClick={() => cancel.run()}>
        Cancel
      </button>
      <Failure error={cancel.error} />
    </>
  );
}

/** Where the dashboard shows what a job made, if it has a view for that. */
function resultLink(job: Job): string | null | undefined {
  switch (job.__typename) {
    case "FitJob":
      return job.fittedModel && linkTo("index", { symbol: job.fittedModel.index.symbol, fit: job.fittedModel.id });
    case "BacktestJob":
      return job.backtest && linkTo("backtest", { id: job.backtest.id });
    case "RollingNetworkJob":
      return job.rollingNetwork && linkTo("network", { id: job.rollingNetwork.id });
    case "PortfolioRiskJob":
      return job.portfolioRisk && linkTo("portfolio", { risk: job.portfolioRisk.id });
    case "SimulationJob":
      return job.simulation && linkTo("scenarios", { id: job.simulation.id });
  }
}

/** One job, live. With `opensResult`, the page moves on to the result as soon as there is one. */
export function JobCard({ id, opensResult = false }: { id: string; opensResult?: boolean }) {
  const watch = useJob(id);
  const link = watch.data && resultLink(watch.data.job);
  useEffect(() => {
    if (opensResult && link) go(link, { replace: true });
  }, [opensResult, link]);

  return (
    <Card
      title={watch.data ? `${kindOf(watch.data.job)} job` : "Job"}
      note={watch.data && <SeriesNames series={watch.data.job.revisions} />}
      queries={[watch]}
    >
      <Loaded query={watch} pick={({ job }) => job}>
        {(job) => {
          const latest = job.epochs.at(-1);
          return (
            <>
              <div className="job">
                <span role="status">
                  <Status job={job} />
                </span>
                <Progress job={job} />
                {latest && (
                  <span className="muted">
                    Epoch {latest.epoch} of at most {latest.epochs}
                  </span>
                )}
                {link && <a href={link}>Open the result</a>}
                <Cancel job={job} />
              </div>
              <Notices notices={job.waiting ? [job.waiting] : []} />
              <Failure error={job.error ?? undefined} />
              {latest && <Chart label="Training and validation loss by epoch" figure={lossChart(job.epochs)} />}
            </>
          );
        }}
      </Loaded>
    </Card>
  );
}
