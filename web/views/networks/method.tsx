import { useState } from "react";
import type { NetworkSpec, SpilloverInput, VarianceDecomposition } from "../../generated/graphql.ts";
import { Check, type Entries, Field, Menu } from "../../parts/fields.tsx";

const NAMES = { dieboldYilmaz: "Diebold-Yilmaz", timeVarying: "Time-varying VAR", narGarch: "NAR-GARCH" } as const;
type Kind = keyof typeof NAMES;

export const kindOf = (spec?: NetworkSpec) => (Object.keys(NAMES) as Kind[]).find((kind) => spec?.[kind]);
export const methodName = (spec?: NetworkSpec) => spec && NAMES[kindOf(spec) ?? "dieboldYilmaz"];

/** From a network's `method`, which the API serves as JSON. Only NAR-GARCH has a table for each lag. */
export function methodOf(method: unknown) {
  const { kind, lags, penalised } = method as { kind: Kind; lags: number; penalised?: boolean };
  const signed = kind === "narGarch";
  return { signed, name: `${NAMES[kind]}${penalised ? ", penalised" : ""}`, lags: signed ? lags : 1 };
}

export type Method = ReturnType<typeof methodOf>;

/** Reads the fields of `MethodFields`. */
export function specOf({ choice, number, has }: Entries): NetworkSpec {
  const lags = number("lags");
  const kind = choice<Kind>("method");
  if (kind === "narGarch") {
    const falseDiscoveryControl = has("falseDiscoveryControl");
    return {
      narGarch: {
        lags,
        significance: number("significance"),
        tailFraction: number("tailFraction"),
        falseDiscoveryControl,
      },
    };
  }
  const shared = {
    lags,
    horizon: number("horizon"),
    of: choice<SpilloverInput>("of"),
    decomposition: choice<VarianceDecomposition>("decomposition"),
  };
  if (kind === "dieboldYilmaz") return { dieboldYilmaz: { ...shared, penalised: has("penalised") } };
  const forgetting = {
    coefficientForgetting: number("coefficientForgetting"),
    covarianceForgetting: number("covarianceForgetting"),
  };
  return { timeVarying: { ...shared, ...forgetting } };
}

export function MethodFields({ spec, rolls }: { spec?: NetworkSpec; rolls: boolean }) {
  const [asked, setAsked] = useState(kindOf(spec) ?? "dieboldYilmaz");
  const options = Object.entries(NAMES).filter(([kind]) => rolls || kind !== "timeVarying");
  const kind = options.some(([each]) => each === asked) ? asked : "dieboldYilmaz";
  const { narGarch, timeVarying, dieboldYilmaz } = spec ?? {};
  const shares = kind === "timeVarying" ? timeVarying : dieboldYilmaz;
  const fraction = { type: "number", step: "any", min: 0, max: 1 };
  return (
    <>
      <Menu
        label="Method"
        name="method"
        options={options}
        value={kind}
        onChange={({ target }) => setAsked(target.value as Kind)}
      />
      {kind === "narGarch" ? (
        <div className="halves" key={kind}>
          <Field label="Lags" name="lags" type="number" min={1} placeholder="2" defaultValue={narGarch?.lags} />
          <Field
            label="Significance"
            name="significance"
            {...fraction}
            placeholder="0.05"
            defaultValue={narGarch?.significance}
          />
          <Field
            label="Tail share"
            name="tailFraction"
            {...fraction}
            placeholder="0.2"
            defaultValue={narGarch?.tailFraction}
          />
          <Check
            label="Control false discoveries"
            name="falseDiscoveryControl"
            defaultChecked={narGarch ? (narGarch.falseDiscoveryControl ?? false) : true}
          />
        </div>
      ) : (
        <div className="halves" key={kind}>
          <Menu
            label="Spills over"
            name="of"
            options={[
              ["LOG_VARIANCE", "Volatility"],
              ["RETURNS", "Returns"],
              ["LEVELS", "Levels"],
            ]}
            defaultValue={shares?.of ?? undefined}
          />
          <Menu
            label="Shocks"
            name="decomposition"
            options={[
              ["GENERALIZED", "No order"],
              ["CHOLESKY", "Cholesky"],
            ]}
            defaultValue={shares?.decomposition ?? undefined}
          />
          <Field
            label="Lags"
            name="lags"
            type="number"
            min={1}
            placeholder={kind === "timeVarying" ? "1" : "4"}
            defaultValue={shares?.lags}
          />
          <Field label="Horizon" name="horizon" type="number" min={1} placeholder="10" defaultValue={shares?.horizon} />
          {kind === "timeVarying" ? (
            <>
              <Field
                label="Memory: slopes"
                name="coefficientForgetting"
                {...fraction}
                placeholder="0.99"
                defaultValue={timeVarying?.coefficientForgetting}
              />
              <Field
                label="Memory: errors"
                name="covarianceForgetting"
                {...fraction}
                placeholder="0.99"
                defaultValue={timeVarying?.covarianceForgetting}
              />
            </>
          ) : (
            <Check
              label="Penalised, for many markets"
              name="penalised"
              defaultChecked={dieboldYilmaz?.penalised ?? false}
            />
          )}
        </div>
      )}
    </>
  );
}
