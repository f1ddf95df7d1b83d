import { Fragment, type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { type Series, useCatalog } from "../api/use-catalog.ts";
import { useQuery } from "../api/use-query.ts";
import { useSettings } from "../api/use-settings.ts";
import { moment } from "../format.ts";
import { RecentResultsDocument } from "../generated/graphql.ts";
import { settingsText } from "../sentence.ts";
import { adjust, go, linkTo, type Params, place, type View } from "../state/place.ts";
import { SeriesNames } from "./badges.tsx";
import { Card } from "./card.tsx";
import { Check, type Entries, Form } from "./fields.tsx";
import { JobCard } from "./job.tsx";
import { ResultTools } from "./result-tools.tsx";
import { Empty, Loaded, Loading, unlessEmpty } from "./states.tsx";

export const NO_SERIES = <Empty title="No series yet">Drop a file of prices anywhere on this page.</Empty>;

const [FIRST_LISTED, MOST_LISTED] = [6, 100];

/** Shows a job that a form has started, unless the user has gone elsewhere meanwhile. */
export function follow(view: View, { job }: { job: { id: string } }, params: Params = {}): void {
  const now = place.get();
  if (now.view !== view || now.params.tab !== params.tab) return;
  go(linkTo(view, { ...params, job: job.id }));
  // On a phone the form is below the result.
  document.querySelector(".outcome")?.scrollIntoView({ block: "nearest" });
}

interface FormProps<Others> {
  readonly action: string;
  readonly inline?: boolean;
  /** The settings of the result that have no field. They are shown, and sent again unless the user drops them. */
  readonly others: Others;
  readonly submit: (entries: Entries, kept: Partial<Others>) => unknown;
  readonly children: ReactNode;
}

export function SettingsForm<Others extends object>({ others, submit, children, ...form }: FormProps<Others>) {
  const text = settingsText(others);
  return (
    <Form {...form} submit={(entries) => submit(entries, entries.has("others") ? others : {})}>
      {children}
      {text && <Check name="others" defaultChecked label={<small>Keep the other settings. {text}.</small>} />}
    </Form>
  );
}

interface Props<Input> {
  readonly view: View;
  readonly params: Params;
  /** The parameters that every link within it has. */
  readonly base?: Params;
  /** The types of result that it shows, by their names in the schema. */
  readonly types: readonly string[];
  /** Which of those are listed. */
  readonly lists?: (input: Partial<Input>) => boolean;
  /** A few words that tell an earlier result from the others. */
  readonly detail: (input: Partial<Input>, type: string) => string | undefined;
  /** Given the settings of the job or the result beside it, if there is one. */
  readonly form: (catalog: readonly Series[], input?: Partial<Input>, type?: string) => ReactNode;
  readonly result: (id: string, type: string, input?: Partial<Input>) => ReactNode;
  readonly empty: ReactNode;
}

/** The `job` that is running, or the result with this `id`; beside it a form with its settings, and earlier results. */
export function Workbench<Input>({ view, params, base, types, lists, detail, form, result, empty }: Props<Input>) {
  const catalog = useCatalog();
  const [showsAll, setShowsAll] = useState(false);
  const first = showsAll || lists ? MOST_LISTED : FIRST_LISTED + 1;
  const recent = useQuery(RecentResultsDocument, { types: [...types], first }, { keep: true });
  const earlier = (recent.data?.results.nodes ?? [])
    .map((each) => ({ ...each, input: (each.input ?? {}) as Partial<Input> }))
    .filter(({ input }) => lists?.(input) ?? true);
  const { id, job } = params;
  const settings = useSettings<Input>({ id, job });

  const isUnlisted = Boolean(id && recent.data && !earlier.some((each) => each.id === id));
  const relist = useEffectEvent(recent.reload);
  useEffect(() => {
    if (isUnlisted && id) relist();
  }, [isUnlisted, id]);

  // A link to the view alone opens the latest result, under that result's own link.
  const latest = id || job || recent.loading ? undefined : earlier[0]?.id;
  useEffect(() => {
    if (latest) adjust({ id: latest });
  }, [latest]);
  const isChoosing = !id && !job && (recent.loading || Boolean(latest));
  const isOurs = types.includes(settings.type ?? "");

  return (
    <div className="workbench">
      <div className="stack outcome">
        {job && <JobCard id={job} opensResult />}
        {!job && id && (
          <Loaded query={settings.query} pick={() => (isOurs ? settings.result : null)}>
            {({ __typename: type, title, createdAt }) => (
              <Fragment key={id}>
                <div className="tools result">
                  <span>
                    <bdi className="strong">{title}</bdi>{" "}
                    <span className="muted">Computed {moment(createdAt).slice(0, 16)}</span>
                  </span>
                  <ResultTools id={id} type={type} title={title} after={linkTo(view, base)} />
                </div>
                {result(id, type, settings.input)}
              </Fragment>
            )}
          </Loaded>
        )}
        {!job && !id && (
          <div className="card">
            <Loaded query={recent} pick={() => isChoosing || null} missing={empty}>
              {() => <Loading />}
            </Loaded>
          </div>
        )}
      </div>
      <div className="settings">
        <Card title="Settings">
          <Loaded query={catalog} pick={(all) => unlessEmpty(all)} missing={NO_SERIES}>
            {(all) =>
              settings.isKnown && !isChoosing ? (
                <Fragment key={job ?? id}>{isOurs ? form(all, settings.input, settings.type) : form(all)}</Fragment>
              ) : (
                <Loading />
              )
            }
          </Loaded>
        </Card>
      </div>
      {earlier.length > 0 && (
        <Card title="Latest results">
          <ul className="earlier">
            {earlier.slice(0, showsAll ? undefined : FIRST_LISTED).map((each) => (
              <li key={each.id}>
                <a href={linkTo(view, { ...base, id: each.id })} aria-current={each.id === id}>
                  {each.title ? <bdi>{each.title}</bdi> : <SeriesNames series={each.revisions} />}
                  <small>
                    {[detail(each.input, each.__typename), moment(each.createdAt).slice(0, 16)]
                      .filter(Boolean)
                      .join(" · ")}
                  </small>
                </a>
              </li>
            ))}
          </ul>
          {!showsAll && earlier.length > FIRST_LISTED && (
            <button type="button" className="link" onClick={() => setShowsAll(true)}>
              Show more
            </button>
          )}
        </Card>
      )}
    </div>
  );
}
