import type { Notice } from "./errors.ts";

/** A notice that may have been raised many times in a walk. The message is that of the first time. */
export interface CountedNotice extends Notice {
  readonly count: number;
}

/** Adds notices to a tally, which holds each code once. */
export function tally(into: CountedNotice[], notices: readonly (Notice & { count?: number })[] = []): CountedNotice[] {
  for (const { code, message, count = 1 } of notices) {
    const at = into.findIndex((notice) => notice.code === code);
    if (at < 0) into.push({ code, message, count });
    else into[at] = { ...into[at], count: into[at].count + count };
  }
  return into;
}

/** One notice for the settings that have no effect, each given with its reason. False stands for one that has. */
export function ignoredNotices(settings: readonly (string | false)[]): Notice[] {
  const ignored = settings.filter(Boolean);
  return ignored.length > 0 ? [{ code: "SETTING_IGNORED", message: `Without effect: ${ignored.join("; ")}.` }] : [];
}
