import { Component, type ComponentType, type ReactNode, useEffect, useRef } from "react";
import { apiKey, keyPrompt } from "./api/session.ts";
import { Empty, Failure } from "./parts/states.tsx";
import { linkTo, type Params, place, type View } from "./state/place.ts";
import { chooseTheme, theme } from "./state/theme.ts";
import { BacktestView } from "./views/backtests/backtest.tsx";
import { NetworkBacktestView } from "./views/backtests/network-backtest.tsx";
import { StudyView } from "./views/backtests/study.tsx";
import { ImportButton, Importer } from "./views/import.tsx";
import { JobsView } from "./views/jobs.tsx";
import { KeyDialog } from "./views/key.tsx";
import { NetworkView } from "./views/networks/network.tsx";
import { Overview } from "./views/overview.tsx";
import { PanelView } from "./views/panel.tsx";
import { PortfolioView } from "./views/portfolio/portfolio.tsx";
import { ScenariosView } from "./views/scenarios.tsx";
import { EditSeries } from "./views/series/edit.tsx";
import { IndexView } from "./views/series/series.tsx";

/** A view that is `under` another is a tab of that one. */
const VIEWS: readonly { name: View; title: string; under?: View; Page: ComponentType<{ params: Params }> }[] = [
  { name: "portfolio", title: "Portfolio", Page: PortfolioView },
  { name: "overview", title: "Overview", Page: Overview },
  { name: "index", title: "Series", Page: IndexView },
  { name: "backtest", title: "Backtest", Page: BacktestView },
  { name: "study", title: "Study", under: "backtest", Page: StudyView },
  { name: "network-backtest", title: "Network backtest", under: "backtest", Page: NetworkBacktestView },
  { name: "network", title: "Network", Page: NetworkView },
  { name: "scenarios", title: "Scenarios", Page: ScenariosView },
  { name: "jobs", title: "Jobs", Page: JobsView },
  { name: "panel", title: "Checkpoints", Page: PanelView },
];

/** A view that throws leaves the rest of the page standing. */
class Boundary extends Component<{ children: ReactNode }, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error) {
    return { error };
  }

  override render() {
    const { error } = this.state;
    return error ? (
      <Failure error={{ message: `This view could not be drawn: ${error.message}` }} />
    ) : (
      this.props.children
    );
  }
}

function Settings() {
  const other = theme.useValue() === "dark" ? "light" : "dark";
  return (
    <>
      {apiKey.useValue() && (
        <button type="button" className="quiet" onClick={() => keyPrompt.set("Enter another key.")}>
          Key
        </button>
      )}
      <button type="button" className="quiet" aria-label={`Use the ${other} theme`} onClick={() => chooseTheme(other)}>
        <svg viewBox="0 0 16 16" width="16" height="16" aria-hidden="true">
          <circle cx="8" cy="8" r="6.5" fill="none" stroke="currentColor" strokeWidth="1.5" />
          <path d="M8 1.5a6.5 6.5 0 0 1 0 13z" fill="currentColor" />
        </svg>
      </button>
    </>
  );
}

export function App() {
  const { view, params } = place.useValue();
  const current = VIEWS.find(({ name }) => name === view);
  const main = useRef<HTMLElement>(null);
  useEffect(() => {
    document.title = `volgraph · ${current?.title ?? "Not found"}`;
    scrollTo(0, 0);
  }, [current]);

  return (
    <>
      <button type="button" className="skip" onClick={() => main.current?.focus()}>
        Skip to the content
      </button>
      <header className="bar">
        <a className="brand" href={linkTo("portfolio")}>
          volgraph
        </a>
        <nav aria-label="Views">
          {VIEWS.filter(({ under }) => !under).map(({ name, title }) => (
            <a key={name} href={linkTo(name)} aria-current={name === (current?.under ?? view) ? "page" : undefined}>
              {title}
            </a>
          ))}
        </nav>
        <div className="tools">
          <a className="explorer" href="graphql">
            API
          </a>
          <Settings />
          <ImportButton />
        </div>
      </header>
      <main ref={main} tabIndex={-1}>
        <Boundary key={view}>
          {current ? (
            <current.Page params={params} />
          ) : (
            <Empty title="There is no such view">
              <a href={linkTo("overview")}>Go to the overview</a>
            </Empty>
          )}
        </Boundary>
      </main>
      <Importer />
      <EditSeries />
      <KeyDialog />
    </>
  );
}
