import type { IndexRecord } from "../../db/queries/series.ts";
import type { FittedModel } from "../services/fits.ts";
import { builder } from "./builder.ts";

// Types that many files refer to or add fields to. Declared apart from their fields, so that imports form no cycle.

export const IndexType = builder.objectRef<IndexRecord>("Index");
/** The same record as an `Index`, seen as the data at one time. */
export const RevisionType = builder.objectRef<IndexRecord>("Revision");
export const FittedModelType = builder.objectRef<FittedModel>("FittedModel");
/** Unnamed data, as a record that only its own request can read. */
export const AnalysisType = builder.objectRef<IndexRecord>("Analysis");
