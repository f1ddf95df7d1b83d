/** The default comes first. docs/portfolio.md describes them. */
export const PORTFOLIO_METHODS = ["FILTERED_HISTORICAL", "HISTORICAL", "PLAIN_FILTERED", "DCC"] as const;
export type PortfolioMethod = (typeof PORTFOLIO_METHODS)[number];
