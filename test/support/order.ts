import { relative } from "node:path";
import { BaseSequencer } from "vitest/node";

/** The files that take longest, mostly in waiting. Started late, they would leave a core idle at the end. */
const FIRST = [
  "gpu-runner/faults",
  "web/dashboard",
  "operations/jobs",
  "docs/queries",
  "operations/limits",
  "gpu-runner/service",
  "operations/serverless",
  "operations/",
  "api/sync",
  "web/portfolio",
  "models/",
  "project/",
  "domain/garch/",
  "domain/portfolio/",
];

/** The same order on every run, whatever an earlier one took. No test may depend on it. */
export default class LongestFirst extends BaseSequencer {
  async sort(files) {
    const rank = ({ moduleId, project }) => {
      const path = relative(project.config.root, moduleId).replaceAll("\\", "/");
      const place = FIRST.findIndex((start) => path.startsWith(`test/${start}`));
      return place < 0 ? FIRST.length : place;
    };
    return files.toSorted((a, b) => rank(a) - rank(b) || a.moduleId.localeCompare(b.moduleId, "en"));
  }
}
