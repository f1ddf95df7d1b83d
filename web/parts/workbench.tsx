import { type ReactNode, useEffect, useEffectEvent } from "react";
import { hasReturns, type Series, useCatalog } from "../api/use-catalog.ts";
import type { Query } from "../api/use-query.ts";
import { moment } from "../format.ts";
import { adjust, go, linkTo, type Params, place, type View } from "../state/place.ts";
import { type Named, SeriesNames } from "./badges.tsx";
import { Card } from "./card.tsx";
import { JobCard } from "./job.tsx";
import { Empty, Loaded, Loading, unlessEmpty } from "./states.tsx";

export const NO_SERIES = <Empty title="No series yet">Drop a file of prices anywhere on this page.</Empty>;

/** Shows a job that a form has started, unless the user has gone elsewhere meanwhile. */
export function follow(view: View, { job }: { job: { id: string } }, params: Params = {}): void {
  if (place.get().view === view) go(linkTo(view, { ...params, job: job.id }));
}

export interface Earlier {
  readonly id: string;
  readonly createdAt: string;
  readonly series: readonly Named[];
  readonly detail: string;
}

interface Props<Recent> {
  readonly view: View;
  readonly params: Params;
  readonly form: (catalog: readonly Series[]) => ReactNode;
  readonly recent: Query<Recent>;
  readonly earlier: (recent: Recent) => readonly Earlier[];
  readonly result: (id: string) => ReactNode;
  readonly empty: ReactNode;
}

/** A form and earlier results at the side; beside them the `job` that is running, or the result with this `id`. */
export function Workbench<Recent>({ view, params, form, recent, result, empty, ...props }: Props<Recent>) {
  const catalog = useCatalog();
  const earlier = recent.data ? props.earlier(recent.data) : [];
  const { id, job } = params;

  const isUnlisted = Boolean(id && recent.data && !earlier.some((each) => each.id === id));
  const relist = useEffectEvent(recent.reload);
  useEffect(() => {
    if (isUnlisted && id) relist();
  }, [isUnlisted, id]);

  // A link to the view alone opens the latest result, under that result's own link.
  const latest = id || job ? undefined : earlier[0]?.id;
  useEffect(() => {
    if (latest) adjust({ id: latest });
  }, [latest]);

  return (
    <div className="workbench">
      <div className="settings">
        <Card title="Settings">
          <Loaded query={catalog} pick={(all) => unlessEmpty(all.filter(hasReturns))} missing={NO_SERIES}>
            {form}
          </Loaded>
        </Card>
      </div>
      <div className="stack outcome">
        {job && <JobCard id={job} opensResult />}
        {!job && id && result(id)}
        {!job && !id && (
          <div className="card">
            <Loaded query={recent} pick={() => latest} missing={empty}>
              {() => <Loading />}
            </Loaded>
          </div>
        )}
      </div>
      {earlier.length > 0 && (
        <Card title="Latest results">
          <ul className="earlier">
            {earlier.map((each) => (
              <li key={each.id}>
                <a href={linkTo(view, { id: each.id })} aria-current={each.id === id}>
                  <SeriesNames series={each.series} />
                  <small>
                    {each.detail} · {moment(each.createdAt).slice(0, 16)}
                  </small>
                </a>
              </li>
            ))}
          </ul>
        </Card>
      )}
    </div>
  );
}
