import { html } from "./html.ts";

export const style = html`<style>
:root { --ink: #18212f; --muted: #566275; --rule: #d9dee6; --accent: #1d4e89; --bad: #b42318; --returns: #9aa6b6; }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
html { font: 15px/1.5 system-ui, "Segoe UI", Helvetica, Arial, sans-serif; color: var(--ink); background: #eef1f5; }
body { margin: 0; overflow-wrap: break-word; font-variant-numeric: tabular-nums; }
main { max-width: 60rem; margin: 2rem auto; padding: 3rem 3.5rem; background: #fff; box-shadow: 0 1px 4px #0002; }
p { margin: 0.5rem 0; }
h1 { margin: 0; font-size: 2rem; line-height: 1.2; }
h1 span { margin-left: 0.4rem; font-size: 1.3rem; font-weight: 400; color: var(--muted); }
h2 { margin: 2.4rem 0 0.7rem; padding-bottom: 0.3rem; border-bottom: 2px solid var(--ink); font-size: 1.25rem; }
h3 { margin: 1.4rem 0 0.2rem; font-size: 1rem; }
h2, h3 { break-after: avoid; }
small { display: block; font-size: 0.82rem; color: var(--muted); }
code { font: 0.8rem/1.5 ui-monospace, Menlo, Consolas, monospace; }
ul { margin: 0; padding-left: 1.1rem; }
li { margin: 0.4rem 0; font-size: 0.92rem; }
.kicker { margin: 0 0 0.3rem; font-size: 0.8rem; font-weight: 600; letter-spacing: 0.09em; text-transform: uppercase; color: var(--accent); }
.muted, .note { color: var(--muted); }
.note { font-size: 0.82rem; break-before: avoid; }
.verdict, .warning { margin: 0.8rem 0; padding: 0.7rem 1rem; border-left: 4px solid var(--accent); background: #eef4fb; }
.verdict { font-size: 1.08rem; }
.warning { border-color: #b86e00; background: #fff5df; }
.pick { margin-left: 0.4rem; padding: 0.1rem 0.45rem; border-radius: 3px; font-size: 0.72rem; font-weight: 600; vertical-align: middle; white-space: nowrap; color: #fff; background: var(--accent); }
.fail { font-weight: 600; color: var(--bad); }
.repeat { font-size: 0; }

.table { margin: 0.3rem 0; overflow-x: auto; }
.sheet .table, dl + .table { margin-top: 1.1rem; }
table { width: 100%; border-collapse: collapse; font-size: 0.9rem; }
th, td { padding: 0.3rem 0.5rem; border-top: 1px solid var(--rule); font-weight: inherit; vertical-align: baseline; }
tbody { border-bottom: 1px solid var(--rule); }
thead th { border: 0; border-bottom: 1px solid var(--muted); font-size: 0.8rem; font-weight: 600; color: var(--muted); }
tr > :first-child { padding-left: 0; }
tr > :last-child { padding-right: 0; }
tr:has(.repeat) > * { padding-top: 0; border-top: 0; }
table b { display: inline-block; min-width: 6.5em; overflow-wrap: anywhere; }
td b { min-width: 0; }
.text { text-align: left; }
.figure { text-align: right; }
td.figure { white-space: nowrap; }
td i { display: inline-block; width: 2.7em; font-style: normal; }
.test { display: inline-block; width: 11.5em; }
.dense .test { width: auto; }
.dense td i { display: block; width: auto; }
.zone { display: inline-block; width: 4.6em; border-radius: 1em; font-size: 0.8rem; font-weight: 600; text-align: center; text-transform: capitalize; }
.count { display: inline-block; min-width: 1.5em; }
.green { color: #0b5a2c; background: #d5f0de; }
.yellow { color: #5f4300; background: #ffe28a; }
.red { color: #fff; background: var(--bad); }
.verdict.alarm { border-color: var(--bad); background: #fdeeec; }
.verdict.doubt { border-color: #b86e00; background: #fff5df; }
.state { width: auto; min-width: 6.6em; padding: 0 0.5em; text-transform: none; white-space: nowrap; }
.bar { display: inline-block; width: 4.5em; height: 0.6em; margin-left: 0.5em; background: #e8ebf0; }
.bar span { display: block; height: 100%; background: var(--accent); }
.bar.over span { background: var(--bad); }
.tiles { display: grid; grid-template-columns: repeat(auto-fit, minmax(9.5rem, 1fr)); gap: 0.6rem; margin: 1rem 0; }
.tiles div { padding: 0.5rem 0.7rem; border: 1px solid var(--rule); }
.tiles b { font-size: 1.2rem; overflow-wrap: anywhere; }
.parts { margin-bottom: 1rem; }
.parts td { width: 19%; }
.lead { break-after: avoid; }
.span { white-space: nowrap; }
.pair { display: grid; grid-template-columns: repeat(auto-fit, minmax(17rem, 1fr)); gap: 0 2rem; }

dl { display: grid; grid-template-columns: 12rem minmax(0, 1fr); gap: 0.35rem 1rem; margin: 0.4rem 0; font-size: 0.9rem; }
dt { color: var(--muted); }
dd, dd p { margin: 0; }
.breaches dl { grid-template-columns: 5.5rem minmax(0, 1fr); font-size: 0.8rem; }
.dates { display: grid; grid-template-columns: repeat(auto-fill, minmax(7em, 1fr)); }

figure { margin: 1rem 0 0; }
figcaption { display: flex; flex-wrap: wrap; justify-content: space-between; font-size: 0.9rem; }
.legend { font-size: 0.8rem; color: var(--muted); }
.legend span::before { content: ""; display: inline-block; margin: 0 0.35rem 0 1rem; vertical-align: middle; }
.key-returns::before { width: 3px; height: 11px; background: var(--returns); }
.key-limit::before { width: 16px; height: 2px; background: var(--accent); }
.key-breach::before { width: 7px; height: 7px; border-radius: 50%; background: var(--bad); }
svg { display: block; width: 100%; font-size: 10.5px; fill: var(--muted); }
.grid { stroke: #e8ebf0; }
.axis { stroke: var(--returns); }
.returns { stroke: var(--returns); }
.limit { fill: none; stroke: var(--accent); stroke-width: 1.2; stroke-linejoin: round; }
.breach { fill: var(--bad); stroke: #fff; stroke-width: 0.6; }

@media screen and (max-width: 44rem) {
  main { margin: 0; padding: 1.2rem; }
  dl { grid-template-columns: 7rem minmax(0, 1fr); }
}
@page { margin: 15mm 16mm 17mm; @bottom-right { content: counter(page) " / " counter(pages); font: 8pt sans-serif; } }
@page simulated { @bottom-left { content: "Simulated data"; font: bold 8pt sans-serif; } }
@media print {
  html { font-size: 9.5pt; background: none; }
  .simulated body { page: simulated; }
  main { max-width: none; margin: 0; padding: 0; box-shadow: none; }
  h2 { margin-top: 1.6rem; }
  .sheet { break-before: page; }
  .sheet h2 { margin-top: 0; }
  .table { overflow: visible; }
  figure, tr, li, .sheet .table, .whole { break-inside: avoid; }
}
</style>`;
