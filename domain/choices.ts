const SHOWN = 20;

function letterPairs(text: string): Set<string> {
  const padded = ` ${text.slice(0, 80).toLowerCase()} `;
  return new Set(Array.from({ length: padded.length - 1 }, (_, at) => padded.slice(at, at + 2)));
}

/** The sentence that ends the refusal of a bad choice. Of many, it names those most like the one that was `given`. */
export function choices(all: readonly string[], given = "", most = SHOWN): string {
  if (all.length === 0) return "There are none yet.";
  if (all.length <= most) return `Choose from: ${all.join(", ")}.`;
  const wanted = letterPairs(given);
  const scored = all.map((choice) => {
    const pairs = letterPairs(choice);
    const shared = [...pairs].filter((pair) => wanted.has(pair)).length;
    return { choice, likeness: shared / (pairs.size + wanted.size) };
  });
  const nearest = scored.sort((a, b) => b.likeness - a.likeness).slice(0, most);
  return `Choose from: ${nearest.map(({ choice }) => choice).join(", ")} and ${all.length - most} more.`;
}
