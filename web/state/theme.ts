import { createStore, savedText } from "./store.ts";

type Theme = "light" | "dark";

const saved = savedText("localStorage", "volgraph.theme");
const prefersDark = matchMedia("(prefers-color-scheme: dark)");

export const theme = createStore<Theme>("light");

function show(next: Theme): void {
  document.documentElement.dataset.theme = next;
  theme.set(next);
}

function showPreferred(): void {
  const chosen = saved.read() ?? (prefersDark.matches ? "dark" : "light");
  show(chosen === "dark" ? "dark" : "light");
}

export function chooseTheme(next: Theme): void {
  saved.write(next);
  show(next);
}

showPreferred();
prefersDark.addEventListener("change", showPreferred);
