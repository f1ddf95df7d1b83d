import { useEffect } from "react";
import { request } from "../api/client.ts";
import { type Job, useJob } from "../api/use-job.ts";
import { Chart } from "../charts/chart.tsx";
import { lossChart } from "../charts/fit.ts";
import { count, inWords, percent } from "../format.ts";
import { CancelJobDocument, type JobStateFragment, type JobStatus, RetryJobDocument } from "../generated/graphql.ts";
import { settingsText } from "../sentence.ts";
import { adjust, go, linkTo, place } from "../state/place.ts";
import { Action } from "./action.tsx";
import { Badge, SeriesNames, type Tone } from "./badges.tsx";
import { Card } from "./card.tsx";
import { Notices } from "./notices.tsx";
import { Failure, Loaded } from "./states.tsx";
import { Table } from "./table.tsx";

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
  return !finishedAt && <Action act={() => request(CancelJobDocument, { id }).then(done)}>Cancel</Action>;
}

const inPortfolio = (tab: string, { id, portfolioName }: { id: string; portfolioName: string }) =>
  linkTo("portfolio", { name: portfolioName, tab, id });

function Synced({ job }: { job: Job }) {
  const series = (job.__typename === "SyncJob" && job.sync?.series) || [];
  if (series.length === 0) return null;
  return (
    <>
      <Table
        rows={series}
        columns={[
          { name: "Series", value: ({ symbol }) => symbol },
          { name: "Days added", value: ({ daysAdded }) => daysAdded, format: count },
          { name: "Outcome", show: ({ error }) => (error ? <Failure error={error} /> : "Synced") },
        ]}
      />
      <Notices notices={series.flatMap(({ notices }) => notices)} />
    </>
  );
}

async function retry(id: string) {
  const { retryJob } = await request(RetryJobDocument, { id });
  adjust({ job: retryJob.id });
}

/** Where the dashboard shows what a job made. */
function resultLink(job: Job): string | null | undefined {
  switch (job.__typename) {
    case "FitJob":
      return job.fittedModel && linkTo("index", { symbol: job.fittedModel.index.symbol, fit: job.fittedModel.id });
    case "BacktestJob":
      return job.backtest && linkTo("backtest", { id: job.backtest.id });
    case "RollingNetworkJob":
      return job.rollingNetwork && linkTo("network", { id: job.rollingNetwork.id });
    case "BacktestStudyJob":
      return job.backtestStudy && linkTo("study", { id: job.backtestStudy.id });
    case "NetworkJob":
      return job.network && linkTo("network", { id: job.network.id });
    case "NetworkBacktestJob":
      return job.networkBacktest && linkTo("network-backtest", { id: job.networkBacktest.id });
    case "PortfolioBacktestJob":
      return job.portfolioBacktest && inPortfolio("backtest", job.portfolioBacktest);
    case "PortfolioNetworkJob":
      return job.portfolioNetwork && inPortfolio("spillovers", job.portfolioNetwork);
    case "PortfolioRiskJob":
      return job.portfolioRisk && linkTo("portfolio", { risk: job.portfolioRisk.id });
    case "PanelJob":
      return job.panelCheckpoint && linkTo("panel", { id: job.panelCheckpoint.id });
    case "SimulationJob":
      return job.simulation && linkTo("scenarios", { id: job.simulation.id });
  }
}

/** One job, live. With `opensResult`, the page moves on to the result as soon as there is one. */
export function JobCard({ id, opensResult = false }: { id: string; opensResult?: boolean }) {
  const watch = useJob(id);
  const link = watch.data && resultLink(watch.data.job);
  useEffect(() => {
    if (!opensResult || !link) return;
    // The address may hold choices that outlast the job, such as a series' range.
    const { job: _, ...kept } = place.get().params;
    go(link, { replace: true });
    adjust({ ...kept, ...place.get().params });
  }, [opensResult, link]);

  return (
    <Card
      title={watch.data ? `${kindOf(watch.data.job)} job` : "Job"}
      note={watch.data && <SeriesNames series={watch.data.job.revisions} count={watch.data.job.revisionCount} />}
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
                {["FAILED", "CANCELLED"].includes(job.status) && <Action act={() => retry(id)}>Run it again</Action>}
              </div>
              {!opensResult && job.input instanceof Object && <p className="remark">{settingsText(job.input)}</p>}
              <Synced job={job} />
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
