// Written by `npm run schema`.
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
export type Maybe<T> = T | null;
export type InputMaybe<T> = T | null | undefined;
export type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
export type MakeOptional<T, K extends keyof T> = Omit<T, K> & { [SubKey in K]?: Maybe<T[SubKey]> };
export type MakeMaybe<T, K extends keyof T> = Omit<T, K> & { [SubKey in K]: Maybe<T[SubKey]> };
export type MakeEmpty<T extends { [key: string]: unknown }, K extends keyof T> = { [_ in K]?: never };
export type Incremental<T> = T | { [P in keyof T]?: P extends ' $fragmentName' | '__typename' ? T[P] : never };
export type Scalars = {
  ID: { input: string; output: string; }
  String: { input: string; output: string; }
  Boolean: { input: boolean; output: boolean; }
  Int: { input: number; output: number; }
  Float: { input: number; output: number; }
  Date: { input: string; output: string; }
  DateTime: { input: string; output: string; }
  File: { input: File; output: File; }
  JSON: { input: unknown; output: unknown; }
};

export type AlertKind =
  | 'BREACH'
  | 'STALE'
  | 'UNCHECKED';

export type ArfimaSpec = {
  arOrder?: InputMaybe<Scalars['Int']['input']>;
  log?: InputMaybe<Scalars['Boolean']['input']>;
  maOrder?: InputMaybe<Scalars['Int']['input']>;
};

export type ArimaSpec = {
  arOrder?: InputMaybe<Scalars['Int']['input']>;
  differences?: InputMaybe<Scalars['Int']['input']>;
  maOrder?: InputMaybe<Scalars['Int']['input']>;
};

export type BacktestModelInput = {
  label: Scalars['String']['input'];
  model?: InputMaybe<ModelSpec>;
  refitEvery?: InputMaybe<Scalars['Int']['input']>;
  tail?: InputMaybe<TailMethod>;
};

export type BandMethod =
  | 'FOURIER_GRID'
  | 'INTEGRAL';

export type BarStamp =
  | 'END'
  | 'START';

export type BuildNetworkInput = {
  bootstrap?: InputMaybe<NetworkBootstrapInput>;
  from?: InputMaybe<Scalars['Date']['input']>;
  method: NetworkSpec;
  symbols: Array<Scalars['String']['input']>;
  to?: InputMaybe<Scalars['Date']['input']>;
  window?: InputMaybe<Scalars['Int']['input']>;
};

export type BuildPortfolioNetworkInput = {
  asOf?: InputMaybe<Scalars['Date']['input']>;
  bootstrap?: InputMaybe<NetworkBootstrapInput>;
  horizon?: InputMaybe<Scalars['Int']['input']>;
  lags?: InputMaybe<Scalars['Int']['input']>;
  penalised?: InputMaybe<Scalars['Boolean']['input']>;
  portfolio: Scalars['String']['input'];
  watch?: InputMaybe<Array<Scalars['String']['input']>>;
  window?: InputMaybe<Scalars['Int']['input']>;
};

export type BuildRollingNetworkInput = {
  cycles?: InputMaybe<Array<Scalars['Float']['input']>>;
  from?: InputMaybe<Scalars['Date']['input']>;
  method: NetworkSpec;
  step?: InputMaybe<Scalars['Int']['input']>;
  symbols: Array<Scalars['String']['input']>;
  to?: InputMaybe<Scalars['Date']['input']>;
  window?: InputMaybe<Scalars['Int']['input']>;
};

export type CheckpointOrigin =
  | 'LOCALLY_TRAINED'
  | 'PUBLISHED'
  | 'UNKNOWN';

export type CombinationSpec = {
  holdOut?: InputMaybe<Scalars['Int']['input']>;
  members: Array<ModelSpec>;
  weighting?: InputMaybe<CombinationWeighting>;
};

export type CombinationWeighting =
  | 'EQUAL'
  | 'INVERSE_MSE'
  | 'LEAST_LOSS';

export type ConfidenceSetStatistic =
  | 'MAX'
  | 'RANGE';

export type DataInput = {
  currency?: InputMaybe<Scalars['String']['input']>;
  dates?: InputMaybe<Array<Scalars['Date']['input']>>;
  exchange?: InputMaybe<Scalars['String']['input']>;
  high?: InputMaybe<Array<InputMaybe<Scalars['Float']['input']>>>;
  kind?: InputMaybe<SeriesKind>;
  label?: InputMaybe<Scalars['String']['input']>;
  low?: InputMaybe<Array<InputMaybe<Scalars['Float']['input']>>>;
  open?: InputMaybe<Array<InputMaybe<Scalars['Float']['input']>>>;
  realizedVariance?: InputMaybe<Array<InputMaybe<Scalars['Float']['input']>>>;
  values: Array<InputMaybe<Scalars['Float']['input']>>;
};

export type DateOrder =
  | 'DMY'
  | 'MDY'
  | 'YMD';

export type DecimalMark =
  | 'COMMA'
  | 'POINT';

export type DeliveryStatus =
  | 'DELIVERED'
  | 'FAILED'
  | 'PENDING';

export type DeterministicTerms =
  | 'CONSTANT'
  | 'NONE'
  | 'TREND';

export type DieboldYilmazSpec = {
  decomposition?: InputMaybe<VarianceDecomposition>;
  horizon?: InputMaybe<Scalars['Int']['input']>;
  lags?: InputMaybe<Scalars['Int']['input']>;
  of?: InputMaybe<SpilloverInput>;
  penalised?: InputMaybe<Scalars['Boolean']['input']>;
};

export type Distribution =
  | 'GED'
  | 'NORMAL'
  | 'SKEW_T'
  | 'STUDENT_T';

export type EdgeDirection =
  | 'INCOMING'
  | 'OUTGOING';

export type EwmaSpec = {
  decay?: InputMaybe<Scalars['Float']['input']>;
};

export type ExchangeInput = {
  close: Scalars['String']['input'];
  code: Scalars['String']['input'];
  holidays?: InputMaybe<Array<Scalars['Date']['input']>>;
  name?: InputMaybe<Scalars['String']['input']>;
  open: Scalars['String']['input'];
  timeZone: Scalars['String']['input'];
  weekend?: InputMaybe<Array<Weekday>>;
};

export type ExtendedHarSpec = {
  calendar?: InputMaybe<Scalars['Boolean']['input']>;
  hacLags?: InputMaybe<Scalars['Int']['input']>;
  leverage?: InputMaybe<Scalars['Boolean']['input']>;
};

export type FineTuning =
  | 'HEAD_ONLY'
  | 'LINEAR_PROBE'
  | 'NONE';

export type FitModelInput = {
  from?: InputMaybe<Scalars['Date']['input']>;
  horizon?: InputMaybe<Scalars['Int']['input']>;
  model?: InputMaybe<ModelSpec>;
  seed?: InputMaybe<Scalars['Int']['input']>;
  symbol: Scalars['String']['input'];
  target?: InputMaybe<Target>;
  to?: InputMaybe<Scalars['Date']['input']>;
};

export type Frequency =
  | 'DAILY'
  | 'IRREGULAR'
  | 'MONTHLY'
  | 'QUARTERLY'
  | 'WEEKLY'
  | 'YEARLY';

export type GarchCoupling =
  | 'INTEGRATED'
  | 'NONE'
  | 'OUTPUT_GATE'
  | 'PIPELINE';

export type GarchSelection = {
  arOrders?: InputMaybe<Array<Scalars['Int']['input']>>;
  archOrders?: InputMaybe<Array<Scalars['Int']['input']>>;
  criterion?: InputMaybe<InformationCriterion>;
  distributions?: InputMaybe<Array<Distribution>>;
  garchOrders?: InputMaybe<Array<Scalars['Int']['input']>>;
  maOrders?: InputMaybe<Array<Scalars['Int']['input']>>;
  processes?: InputMaybe<Array<VarianceProcess>>;
};

export type GarchSpec = {
  arOrder?: InputMaybe<Scalars['Int']['input']>;
  archOrder?: InputMaybe<Scalars['Int']['input']>;
  distribution?: InputMaybe<Distribution>;
  garchOrder?: InputMaybe<Scalars['Int']['input']>;
  impliedVolatility?: InputMaybe<Scalars['Boolean']['input']>;
  maOrder?: InputMaybe<Scalars['Int']['input']>;
  process?: InputMaybe<VarianceProcess>;
  select?: InputMaybe<GarchSelection>;
  startUp?: InputMaybe<StartUp>;
};

export type HarSpec = {
  averaging?: InputMaybe<LogAveraging>;
  hacLags?: InputMaybe<Scalars['Int']['input']>;
  log?: InputMaybe<Scalars['Boolean']['input']>;
  variant?: InputMaybe<HarVariant>;
};

export type HarVariant =
  | 'CHAR'
  | 'HAR'
  | 'HARQ'
  | 'JUMPS'
  | 'LEVERAGE';

export type HistoricalSpec = {
  window?: InputMaybe<Scalars['Int']['input']>;
};

export type HoldingInput = {
  symbol: Scalars['String']['input'];
  unit?: InputMaybe<WeightUnit>;
  weight: Scalars['Float']['input'];
};

export type ImportSeriesInput = {
  barStamp?: InputMaybe<BarStamp>;
  csv?: InputMaybe<Scalars['String']['input']>;
  currency?: InputMaybe<Scalars['String']['input']>;
  currencyPair?: InputMaybe<Scalars['String']['input']>;
  dateColumn?: InputMaybe<Scalars['String']['input']>;
  dateOrder?: InputMaybe<DateOrder>;
  decimalMark?: InputMaybe<DecimalMark>;
  dryRun?: InputMaybe<Scalars['Boolean']['input']>;
  encoding?: InputMaybe<Scalars['String']['input']>;
  exchange?: InputMaybe<Scalars['String']['input']>;
  file?: InputMaybe<Scalars['File']['input']>;
  hours?: InputMaybe<Scalars['String']['input']>;
  impliedVolatility?: InputMaybe<Scalars['String']['input']>;
  kind?: InputMaybe<SeriesKind>;
  name?: InputMaybe<Scalars['String']['input']>;
  protectHistory?: InputMaybe<Scalars['Boolean']['input']>;
  rangeEstimator?: InputMaybe<RangeEstimator>;
  replace?: InputMaybe<Scalars['Boolean']['input']>;
  samplingMinutes?: InputMaybe<Scalars['Int']['input']>;
  sheet?: InputMaybe<Scalars['String']['input']>;
  symbol?: InputMaybe<Scalars['String']['input']>;
  symbolColumn?: InputMaybe<Scalars['String']['input']>;
  timeZone?: InputMaybe<Scalars['String']['input']>;
  valueColumn?: InputMaybe<Scalars['String']['input']>;
};

export type IndexOrder =
  | 'LAST_DATE'
  | 'NAME'
  | 'OBSERVATIONS'
  | 'RISK'
  | 'RISK_CHANGE'
  | 'SYMBOL';

export type InformationCriterion =
  | 'AIC'
  | 'BIC';

export type InformerForm =
  | 'CORRECTION'
  | 'POOLED'
  | 'PUBLISHED';

export type InformerSpec = {
  calendar?: InputMaybe<Scalars['Boolean']['input']>;
  decoderLayers?: InputMaybe<Scalars['Int']['input']>;
  dropout?: InputMaybe<Scalars['Float']['input']>;
  encoderLayers?: InputMaybe<Scalars['Int']['input']>;
  factor?: InputMaybe<Scalars['Int']['input']>;
  form?: InputMaybe<InformerForm>;
  heads?: InputMaybe<Scalars['Int']['input']>;
  hiddenSize?: InputMaybe<Scalars['Int']['input']>;
  impliedVolatility?: InputMaybe<Scalars['Boolean']['input']>;
  otherMarkets?: InputMaybe<Array<Scalars['String']['input']>>;
  training?: InputMaybe<TrainingInput>;
  volatilityModel?: InputMaybe<GarchSpec>;
  window?: InputMaybe<Scalars['Int']['input']>;
};

export type InnovationSource =
  | 'FITTED'
  | 'NORMAL'
  | 'RESIDUALS';

export type JobStatus =
  | 'CANCELLED'
  | 'FAILED'
  | 'QUEUED'
  | 'RUNNING'
  | 'SUCCEEDED';

export type JointDistribution =
  | 'NORMAL'
  | 'STUDENT_T';

export type Jumps =
  | 'HAWKES'
  | 'HAWKES_ADDED'
  | 'NONE';

export type LimitMeasure =
  | 'EXPECTED_SHORTFALL'
  | 'LOSS_BEYOND_VAR'
  | 'STRESS_LOSS'
  | 'VALUE_AT_RISK';

export type LimitStatus =
  | 'BREACHED'
  | 'PENDING'
  | 'STALE'
  | 'UNCHECKED'
  | 'WITHIN';

export type LogAveraging =
  | 'LOG_OF_MEANS'
  | 'MEAN_OF_LOGS';

export type Loss =
  | 'MAE'
  | 'MAPE'
  | 'MDA'
  | 'MSE'
  | 'QLIKE'
  | 'RMSE'
  | 'SMAPE';

export type MeasurePortfolioRiskInput = {
  calendar?: InputMaybe<PortfolioCalendar>;
  confidence?: InputMaybe<Scalars['Float']['input']>;
  currency?: InputMaybe<Scalars['String']['input']>;
  distribution?: InputMaybe<JointDistribution>;
  from?: InputMaybe<Scalars['Date']['input']>;
  holdings?: InputMaybe<Array<HoldingInput>>;
  horizon?: InputMaybe<Scalars['Int']['input']>;
  method?: InputMaybe<PortfolioMethod>;
  model?: InputMaybe<ModelSpec>;
  paths?: InputMaybe<Scalars['Int']['input']>;
  portfolio?: InputMaybe<Scalars['String']['input']>;
  seed?: InputMaybe<Scalars['Int']['input']>;
  to?: InputMaybe<Scalars['Date']['input']>;
  trades?: InputMaybe<Array<PositionInput>>;
  volatilityModel?: InputMaybe<GarchSpec>;
};

export type Mf2Spec = {
  window?: InputMaybe<Scalars['Int']['input']>;
};

export type ModelHost =
  | 'FUNCTIONS'
  | 'RUNNER';

export type ModelSpec =
  { arfima: ArfimaSpec; arima?: never; combination?: never; ewma?: never; extendedHar?: never; garch?: never; har?: never; historical?: never; informer?: never; mf2?: never; pooled?: never; pretrained?: never; realizedGarch?: never; recurrent?: never; timesFm?: never; transformer?: never; }
  |  /** ARIMA on the target. */
  { arfima?: never; arima: ArimaSpec; combination?: never; ewma?: never; extendedHar?: never; garch?: never; har?: never; historical?: never; informer?: never; mf2?: never; pooled?: never; pretrained?: never; realizedGarch?: never; recurrent?: never; timesFm?: never; transformer?: never; }
  |  /** A weighted mean of other models. */
  { arfima?: never; arima?: never; combination: CombinationSpec; ewma?: never; extendedHar?: never; garch?: never; har?: never; historical?: never; informer?: never; mf2?: never; pooled?: never; pretrained?: never; realizedGarch?: never; recurrent?: never; timesFm?: never; transformer?: never; }
  |  /** An exponentially weighted variance. */
  { arfima?: never; arima?: never; combination?: never; ewma: EwmaSpec; extendedHar?: never; garch?: never; har?: never; historical?: never; informer?: never; mf2?: never; pooled?: never; pretrained?: never; realizedGarch?: never; recurrent?: never; timesFm?: never; transformer?: never; }
  |  /** The default model of realized variance. */
  { arfima?: never; arima?: never; combination?: never; ewma?: never; extendedHar: ExtendedHarSpec; garch?: never; har?: never; historical?: never; informer?: never; mf2?: never; pooled?: never; pretrained?: never; realizedGarch?: never; recurrent?: never; timesFm?: never; transformer?: never; }
  |  /** A GARCH-family model of returns. */
  { arfima?: never; arima?: never; combination?: never; ewma?: never; extendedHar?: never; garch: GarchSpec; har?: never; historical?: never; informer?: never; mf2?: never; pooled?: never; pretrained?: never; realizedGarch?: never; recurrent?: never; timesFm?: never; transformer?: never; }
  |  /** A HAR model of realized variance. */
  { arfima?: never; arima?: never; combination?: never; ewma?: never; extendedHar?: never; garch?: never; har: HarSpec; historical?: never; informer?: never; mf2?: never; pooled?: never; pretrained?: never; realizedGarch?: never; recurrent?: never; timesFm?: never; transformer?: never; }
  |  /** Plain historical simulation. */
  { arfima?: never; arima?: never; combination?: never; ewma?: never; extendedHar?: never; garch?: never; har?: never; historical: HistoricalSpec; informer?: never; mf2?: never; pooled?: never; pretrained?: never; realizedGarch?: never; recurrent?: never; timesFm?: never; transformer?: never; }
  |  /** An Informer over the pooled model, or EGARCH-Informer. */
  { arfima?: never; arima?: never; combination?: never; ewma?: never; extendedHar?: never; garch?: never; har?: never; historical?: never; informer: InformerSpec; mf2?: never; pooled?: never; pretrained?: never; realizedGarch?: never; recurrent?: never; timesFm?: never; transformer?: never; }
  |  /** MF2-GARCH: a GJR whose level moves slowly. */
  { arfima?: never; arima?: never; combination?: never; ewma?: never; extendedHar?: never; garch?: never; har?: never; historical?: never; informer?: never; mf2: Mf2Spec; pooled?: never; pretrained?: never; realizedGarch?: never; recurrent?: never; timesFm?: never; transformer?: never; }
  |  /** The default: a regression learned from many series. */
  { arfima?: never; arima?: never; combination?: never; ewma?: never; extendedHar?: never; garch?: never; har?: never; historical?: never; informer?: never; mf2?: never; pooled: PooledSpec; pretrained?: never; realizedGarch?: never; recurrent?: never; timesFm?: never; transformer?: never; }
  |  /** A neural network that was trained on many series. It needs a checkpoint from `trainPanel`. */
  { arfima?: never; arima?: never; combination?: never; ewma?: never; extendedHar?: never; garch?: never; har?: never; historical?: never; informer?: never; mf2?: never; pooled?: never; pretrained: PretrainedSpec; realizedGarch?: never; recurrent?: never; timesFm?: never; transformer?: never; }
  |  /** A joint model of returns and realized variance. */
  { arfima?: never; arima?: never; combination?: never; ewma?: never; extendedHar?: never; garch?: never; har?: never; historical?: never; informer?: never; mf2?: never; pooled?: never; pretrained?: never; realizedGarch: RealizedGarchSpec; recurrent?: never; timesFm?: never; transformer?: never; }
  |  /** GARCH-GRU, GARCH-LSTM, or a plain GRU or LSTM. Runs on a gpu-runner. */
  { arfima?: never; arima?: never; combination?: never; ewma?: never; extendedHar?: never; garch?: never; har?: never; historical?: never; informer?: never; mf2?: never; pooled?: never; pretrained?: never; realizedGarch?: never; recurrent: RecurrentSpec; timesFm?: never; transformer?: never; }
  |  /** A time-series foundation model, zero-shot or fine-tuned. It needs a checkpoint. */
  { arfima?: never; arima?: never; combination?: never; ewma?: never; extendedHar?: never; garch?: never; har?: never; historical?: never; informer?: never; mf2?: never; pooled?: never; pretrained?: never; realizedGarch?: never; recurrent?: never; timesFm: TimesFmSpec; transformer?: never; }
  |  /** A Transformer. Runs on a gpu-runner. */
  { arfima?: never; arima?: never; combination?: never; ewma?: never; extendedHar?: never; garch?: never; har?: never; historical?: never; informer?: never; mf2?: never; pooled?: never; pretrained?: never; realizedGarch?: never; recurrent?: never; timesFm?: never; transformer: TransformerSpec; };

export type MoveInput = {
  basisPoints?: InputMaybe<Scalars['Float']['input']>;
  change?: InputMaybe<Scalars['Float']['input']>;
  symbol: Scalars['String']['input'];
};

export type NarGarchSpec = {
  falseDiscoveryControl?: InputMaybe<Scalars['Boolean']['input']>;
  lags?: InputMaybe<Scalars['Int']['input']>;
  significance?: InputMaybe<Scalars['Float']['input']>;
  tailFraction?: InputMaybe<Scalars['Float']['input']>;
};

export type NetworkBootstrapInput = {
  confidence?: InputMaybe<Scalars['Float']['input']>;
  draws?: InputMaybe<Scalars['Int']['input']>;
  seed?: InputMaybe<Scalars['Int']['input']>;
};

export type NetworkGroupInput = {
  name: Scalars['String']['input'];
  symbols: Array<Scalars['String']['input']>;
};

export type NetworkMeasure =
  | 'GARCH_VARIANCE'
  | 'LEVEL'
  | 'RANGE_VARIANCE'
  | 'REALIZED_VARIANCE'
  | 'RETURN'
  | 'YIELD_CHANGE';

export type NetworkSpec =
  { dieboldYilmaz: DieboldYilmazSpec; narGarch?: never; timeVarying?: never; }
  |  /** Who moves whose return before it opens. */
  { dieboldYilmaz?: never; narGarch: NarGarchSpec; timeVarying?: never; }
  |  /** The same without a moving window, for `buildRollingNetwork`: the first `window` days train the prior, and frames follow them. */
  { dieboldYilmaz?: never; narGarch?: never; timeVarying: TimeVaryingSpec; };

export type NetworkTable =
  | 'ADJACENCY'
  | 'EDGES'
  | 'NODES'
  | 'PAIRWISE';

export type PointForecast =
  | 'CALIBRATED'
  | 'MEAN'
  | 'MEDIAN';

export type PooledSpec = {
  closesOnly?: InputMaybe<Scalars['Boolean']['input']>;
  weights?: InputMaybe<Scalars['String']['input']>;
};

export type PortfolioCalendar =
  | 'COMMON_DAYS'
  | 'EVERY_DAY'
  | 'OWN_DAYS';

export type PortfolioMethod =
  | 'DCC'
  | 'FILTERED_HISTORICAL'
  | 'HISTORICAL'
  | 'PLAIN_FILTERED';

export type PortfolioOrder =
  | 'NAME'
  | 'POSITION_COUNT'
  | 'SAVED_AT';

export type PositionInput = {
  currency?: InputMaybe<Scalars['String']['input']>;
  dv01?: InputMaybe<Scalars['Float']['input']>;
  multiplier?: InputMaybe<Scalars['Float']['input']>;
  quantity?: InputMaybe<Scalars['Float']['input']>;
  symbol?: InputMaybe<Scalars['String']['input']>;
  tags?: InputMaybe<Array<TagInput>>;
  value?: InputMaybe<Scalars['Float']['input']>;
};

export type PositionKind =
  | 'CASH'
  | 'DV01'
  | 'QUANTITY'
  | 'VALUE';

export type PretrainedSpec = {
  checkpoint: Scalars['String']['input'];
  fineTune?: InputMaybe<Scalars['Boolean']['input']>;
  training?: InputMaybe<TrainingInput>;
};

export type Provider =
  | 'FRED'
  | 'YAHOO';

export type RangeEstimator =
  | 'GARMAN_KLASS'
  | 'PARKINSON'
  | 'YANG_ZHANG';

export type RealizedGarchSpec = {
  archOrder?: InputMaybe<Scalars['Int']['input']>;
  distribution?: InputMaybe<Distribution>;
  garchOrder?: InputMaybe<Scalars['Int']['input']>;
};

export type RecurrentCell =
  | 'GRU'
  | 'LSTM';

export type RecurrentForm =
  | 'POOLED'
  | 'PUBLISHED';

export type RecurrentSpec = {
  cell?: InputMaybe<RecurrentCell>;
  coupling?: InputMaybe<GarchCoupling>;
  dropout?: InputMaybe<Scalars['Float']['input']>;
  form?: InputMaybe<RecurrentForm>;
  hiddenSize?: InputMaybe<Scalars['Int']['input']>;
  knownDays?: InputMaybe<Scalars['Boolean']['input']>;
  layers?: InputMaybe<Scalars['Int']['input']>;
  loss?: InputMaybe<TrainingLoss>;
  search?: InputMaybe<SearchInput>;
  seeds?: InputMaybe<Scalars['Int']['input']>;
  training?: InputMaybe<TrainingInput>;
  window?: InputMaybe<Scalars['Int']['input']>;
};

export type ResultOrder =
  | 'CREATED_AT'
  | 'TITLE';

export type ReturnModel =
  | 'AR'
  | 'ARMA_GARCH'
  | 'NAR_GARCH'
  | 'VAR_GARCH';

export type RiskBasis =
  | 'SINGLE_DAY'
  | 'SUMMED';

export type RiskLoss =
  | 'FISSLER_ZIEGEL'
  | 'QUANTILE';

export type RiskMeasure =
  | 'EXPECTED_SHORTFALL'
  | 'VALUE_AT_RISK'
  | 'VOLATILITY';

export type RiskTest =
  | 'ACERBI_SZEKELY'
  | 'CONDITIONAL_COVERAGE'
  | 'DURATION'
  | 'DYNAMIC_QUANTILE'
  | 'INDEPENDENCE'
  | 'KUPIEC'
  | 'MCNEIL_FREY';

export type RiskUnit =
  | 'LEVEL'
  | 'LOG_RETURN';

export type RollingForecast =
  | 'KNOWN_DAYS'
  | 'RAW_SIGMA';

export type RunBacktestInput = {
  confidences?: InputMaybe<Array<Scalars['Float']['input']>>;
  from?: InputMaybe<Scalars['Date']['input']>;
  horizons?: InputMaybe<Array<Scalars['Int']['input']>>;
  models: Array<BacktestModelInput>;
  paths?: InputMaybe<Scalars['Int']['input']>;
  refitDates?: InputMaybe<Array<Scalars['Date']['input']>>;
  refitEvery?: InputMaybe<Scalars['Int']['input']>;
  riskBasis?: InputMaybe<RiskBasis>;
  rollingForecast?: InputMaybe<RollingForecast>;
  seed?: InputMaybe<Scalars['Int']['input']>;
  symbol: Scalars['String']['input'];
  target?: InputMaybe<Target>;
  testFrom: Scalars['Date']['input'];
  to?: InputMaybe<Scalars['Date']['input']>;
  warmStart?: InputMaybe<Scalars['Boolean']['input']>;
  window?: InputMaybe<Scalars['Int']['input']>;
};

export type RunBacktestStudyInput = {
  confidences?: InputMaybe<Array<Scalars['Float']['input']>>;
  from?: InputMaybe<Scalars['Date']['input']>;
  horizons?: InputMaybe<Array<Scalars['Int']['input']>>;
  models: Array<BacktestModelInput>;
  paths?: InputMaybe<Scalars['Int']['input']>;
  refitDates?: InputMaybe<Array<Scalars['Date']['input']>>;
  refitEvery?: InputMaybe<Scalars['Int']['input']>;
  refitFractions?: InputMaybe<Array<Scalars['Float']['input']>>;
  riskBasis?: InputMaybe<RiskBasis>;
  rollingForecast?: InputMaybe<RollingForecast>;
  seed?: InputMaybe<Scalars['Int']['input']>;
  symbols: Array<Scalars['String']['input']>;
  target?: InputMaybe<Target>;
  testDays?: InputMaybe<Scalars['Int']['input']>;
  testFraction?: InputMaybe<Scalars['Float']['input']>;
  testFrom?: InputMaybe<Scalars['Date']['input']>;
  to?: InputMaybe<Scalars['Date']['input']>;
  warmStart?: InputMaybe<Scalars['Boolean']['input']>;
  window?: InputMaybe<Scalars['Int']['input']>;
};

export type RunNetworkBacktestInput = {
  models?: InputMaybe<Array<ReturnModel>>;
  narGarch?: InputMaybe<NarGarchSpec>;
  refitEvery?: InputMaybe<Scalars['Int']['input']>;
  symbols: Array<Scalars['String']['input']>;
  testFrom: Scalars['Date']['input'];
  to?: InputMaybe<Scalars['Date']['input']>;
  window?: InputMaybe<Scalars['Int']['input']>;
};

export type RunPortfolioBacktestInput = {
  confidences?: InputMaybe<Array<Scalars['Float']['input']>>;
  horizon?: InputMaybe<Scalars['Int']['input']>;
  methods?: InputMaybe<Array<PortfolioMethod>>;
  model?: InputMaybe<ModelSpec>;
  paths?: InputMaybe<Scalars['Int']['input']>;
  portfolio: Scalars['String']['input'];
  refitEvery?: InputMaybe<Scalars['Int']['input']>;
  seed?: InputMaybe<Scalars['Int']['input']>;
  testFrom: Scalars['Date']['input'];
  to?: InputMaybe<Scalars['Date']['input']>;
};

export type SaveLimitInput = {
  amount?: InputMaybe<Scalars['Float']['input']>;
  confidence?: InputMaybe<Scalars['Float']['input']>;
  from?: InputMaybe<Scalars['Date']['input']>;
  horizon?: InputMaybe<Scalars['Int']['input']>;
  measure: LimitMeasure;
  moves?: InputMaybe<Array<MoveInput>>;
  name?: InputMaybe<Scalars['String']['input']>;
  portfolio?: InputMaybe<Scalars['String']['input']>;
  share?: InputMaybe<Scalars['Float']['input']>;
  span?: InputMaybe<StressSpan>;
  spread?: InputMaybe<Scalars['Boolean']['input']>;
  staleAfterDays?: InputMaybe<Scalars['Int']['input']>;
  symbol?: InputMaybe<Scalars['String']['input']>;
  tag?: InputMaybe<TagInput>;
  to?: InputMaybe<Scalars['Date']['input']>;
};

export type SavePortfolioInput = {
  calendar?: InputMaybe<Scalars['String']['input']>;
  csv?: InputMaybe<Scalars['String']['input']>;
  currency: Scalars['String']['input'];
  decimalMark?: InputMaybe<DecimalMark>;
  effectiveFrom?: InputMaybe<Scalars['Date']['input']>;
  encoding?: InputMaybe<Scalars['String']['input']>;
  file?: InputMaybe<Scalars['File']['input']>;
  name: Scalars['String']['input'];
  positions?: InputMaybe<Array<PositionInput>>;
  quantityColumn?: InputMaybe<Scalars['String']['input']>;
  sheet?: InputMaybe<Scalars['String']['input']>;
  symbolColumn?: InputMaybe<Scalars['String']['input']>;
  valueColumn?: InputMaybe<Scalars['String']['input']>;
};

export type Scope =
  | 'ADMIN'
  | 'READ'
  | 'WRITE';

export type SearchInput = {
  trials?: InputMaybe<Scalars['Int']['input']>;
};

export type SeriesKind =
  | 'LEVEL'
  | 'PERCENT_RETURN'
  | 'PERCENT_SIMPLE_RETURN'
  | 'PRICE'
  | 'RETURN'
  | 'SIMPLE_RETURN';

export type SeriesQuantity =
  | 'ABSOLUTE_RETURN'
  | 'CLOSE'
  | 'LOG_CLOSE'
  | 'LOG_REALIZED_VARIANCE'
  | 'LOG_RETURN'
  | 'REALIZED_VARIANCE'
  | 'SQUARED_RETURN';

export type SimulateInput = {
  fittedModel: Scalars['ID']['input'];
  horizon?: InputMaybe<Scalars['Int']['input']>;
  innovations?: InputMaybe<InnovationSource>;
  jumps?: InputMaybe<Jumps>;
  paths?: InputMaybe<Scalars['Int']['input']>;
  seed?: InputMaybe<Scalars['Int']['input']>;
  startPrice?: InputMaybe<Scalars['Float']['input']>;
  stress?: InputMaybe<StressInput>;
  threshold?: InputMaybe<Scalars['Float']['input']>;
};

export type SortDirection =
  | 'ASC'
  | 'DESC';

export type SpilloverInput =
  | 'LEVELS'
  | 'LOG_VARIANCE'
  | 'RETURNS';

export type SplitInput = {
  date: Scalars['Date']['input'];
  ratio?: InputMaybe<Scalars['Float']['input']>;
};

export type StartUp =
  | 'FIRST_VARIANCES'
  | 'PRESAMPLE';

export type StressInput = {
  shock?: InputMaybe<Scalars['Float']['input']>;
  volatility?: InputMaybe<Scalars['Float']['input']>;
};

export type StressSpan =
  | 'APRIL_2025'
  | 'AUGUST_2015'
  | 'AUGUST_2024'
  | 'AUTUMN_2008'
  | 'BLACK_MONDAY_1987'
  | 'BREXIT_2016'
  | 'DOT_COM_2000'
  | 'FEBRUARY_2018'
  | 'FINANCIAL_CRISIS_2007'
  | 'LATE_2018'
  | 'MARCH_2020'
  | 'RATE_RISES_2022'
  | 'RUSSIA_1998'
  | 'SEPTEMBER_2001'
  | 'SUMMER_2011'
  | 'TAPER_2013';

export type SyncKind =
  | 'LEVEL'
  | 'PRICE';

export type SyncSeriesInput = {
  from?: InputMaybe<Scalars['Date']['input']>;
  kind?: InputMaybe<SyncKind>;
  provider?: InputMaybe<Provider>;
  replace?: InputMaybe<Scalars['Boolean']['input']>;
  storeAs?: InputMaybe<Scalars['String']['input']>;
  symbols: Array<Scalars['String']['input']>;
};

export type TagInput = {
  key: Scalars['String']['input'];
  value: Scalars['String']['input'];
};

export type TailMethod =
  | 'AGE_WEIGHTED'
  | 'BLENDED'
  | 'EXTREME_VALUE'
  | 'FILTERED_HISTORICAL'
  | 'NORMAL'
  | 'SKEW_T'
  | 'STUDENT_T';

export type Target =
  | 'ABSOLUTE_RETURN'
  | 'REALIZED_VARIANCE'
  | 'ROLLING_VOLATILITY'
  | 'SQUARED_RETURN';

export type TimeVaryingSpec = {
  coefficientForgetting?: InputMaybe<Scalars['Float']['input']>;
  covarianceForgetting?: InputMaybe<Scalars['Float']['input']>;
  decomposition?: InputMaybe<VarianceDecomposition>;
  horizon?: InputMaybe<Scalars['Int']['input']>;
  lags?: InputMaybe<Scalars['Int']['input']>;
  of?: InputMaybe<SpilloverInput>;
};

export type TimesFmSpec = {
  checkpoint: Scalars['String']['input'];
  context?: InputMaybe<Scalars['Int']['input']>;
  fineTuning?: InputMaybe<FineTuning>;
  log?: InputMaybe<Scalars['Boolean']['input']>;
  point?: InputMaybe<PointForecast>;
  series?: InputMaybe<VarianceSeries>;
  training?: InputMaybe<TrainingInput>;
};

export type TradeEntry =
  | 'OPEN'
  | 'PREVIOUS_CLOSE';

export type TradingCostsInput = {
  buyRate?: InputMaybe<Scalars['Float']['input']>;
  fixed?: InputMaybe<Scalars['Float']['input']>;
  pointValue?: InputMaybe<Scalars['Float']['input']>;
  sellRate?: InputMaybe<Scalars['Float']['input']>;
  tax?: InputMaybe<Scalars['Float']['input']>;
};

export type TrafficLightZone =
  | 'GREEN'
  | 'RED'
  | 'YELLOW';

export type TrainPanelInput = {
  from?: InputMaybe<Scalars['Date']['input']>;
  horizon?: InputMaybe<Scalars['Int']['input']>;
  model?: InputMaybe<ModelSpec>;
  portfolio?: InputMaybe<Scalars['String']['input']>;
  seed?: InputMaybe<Scalars['Int']['input']>;
  symbols?: InputMaybe<Array<Scalars['String']['input']>>;
  to?: InputMaybe<Scalars['Date']['input']>;
};

export type TrainingInput = {
  batchSize?: InputMaybe<Scalars['Int']['input']>;
  clipNorm?: InputMaybe<Scalars['Float']['input']>;
  epochs?: InputMaybe<Scalars['Int']['input']>;
  learningRate?: InputMaybe<Scalars['Float']['input']>;
  patience?: InputMaybe<Scalars['Int']['input']>;
  validateFrom?: InputMaybe<Scalars['Date']['input']>;
};

export type TrainingLoss =
  | 'MSE'
  | 'QLIKE';

export type TransformerSpec = {
  dropout?: InputMaybe<Scalars['Float']['input']>;
  heads?: InputMaybe<Scalars['Int']['input']>;
  hiddenSize?: InputMaybe<Scalars['Int']['input']>;
  knownDays?: InputMaybe<Scalars['Boolean']['input']>;
  layers?: InputMaybe<Scalars['Int']['input']>;
  loss?: InputMaybe<TrainingLoss>;
  search?: InputMaybe<SearchInput>;
  seeds?: InputMaybe<Scalars['Int']['input']>;
  training?: InputMaybe<TrainingInput>;
  window?: InputMaybe<Scalars['Int']['input']>;
};

export type UpdateIndexInput = {
  currency?: InputMaybe<Scalars['String']['input']>;
  currencyPair?: InputMaybe<Scalars['String']['input']>;
  exchange?: InputMaybe<Scalars['String']['input']>;
  impliedVolatility?: InputMaybe<Scalars['String']['input']>;
  kind?: InputMaybe<SeriesKind>;
  name?: InputMaybe<Scalars['String']['input']>;
  rangeEstimator?: InputMaybe<RangeEstimator>;
  removeDates?: InputMaybe<Array<Scalars['Date']['input']>>;
  restoreRevision?: InputMaybe<Scalars['Int']['input']>;
  split?: InputMaybe<SplitInput>;
  symbol: Scalars['String']['input'];
};

export type VarianceDecomposition =
  | 'CHOLESKY'
  | 'GENERALIZED';

export type VarianceProcess =
  | 'APARCH'
  | 'EGARCH'
  | 'FIGARCH'
  | 'GARCH'
  | 'GJR'
  | 'IGARCH';

export type VarianceSeries =
  | 'DAILY_RANGE'
  | 'REALIZED_VARIANCE'
  | 'SQUARED_RETURN';

export type Weekday =
  | 'FRIDAY'
  | 'MONDAY'
  | 'SATURDAY'
  | 'SUNDAY'
  | 'THURSDAY'
  | 'TUESDAY'
  | 'WEDNESDAY';

export type WeightUnit =
  | 'DV01'
  | 'VALUE';

export type RunBacktestMutationVariables = Exact<{
  input: RunBacktestInput;
}>;


export type RunBacktestMutation = { job: { id: string } };

export type RunStudyMutationVariables = Exact<{
  input: RunBacktestStudyInput;
}>;


export type RunStudyMutation = { job: { id: string } };

export type RunPortfolioBacktestMutationVariables = Exact<{
  input: RunPortfolioBacktestInput;
}>;


export type RunPortfolioBacktestMutation = { job: { id: string } };

export type RunNetworkBacktestMutationVariables = Exact<{
  input: RunNetworkBacktestInput;
}>;


export type RunNetworkBacktestMutation = { job: { id: string } };

export type ModelNoticeFragment = { label: string, code: string, message: string, count: number };

export type BreachesFragment = { confidence: number, violations: number, expectedViolations: number, trafficLight: { zone: TrafficLightZone, violations: number, days: number } };

export type JudgedFragment = { summary: string, loss?: Loss | null, recommended?: { label: string } | null, notices: Array<{ code: string, message: string }>, leaderboard: Array<{ rank: number, label: string, loss?: number | null, inConfidenceSet: boolean, confidenceSetPValue?: number | null, summary: string, failedTests: Array<{ test: RiskTest, confidence: number }>, result: { coverages: Array<{ confidence: number, violations: number, expectedViolations: number, trafficLight: { zone: TrafficLightZone, violations: number, days: number } }> } }> };

export type CoveredFragment = { summary: string, dates?: Array<string> | null, returns: Array<number>, valueAtRisk: Array<number>, expectedShortfall?: Array<number> | null, violationIndices: Array<number>, failedTests: Array<RiskTest>, notices: Array<{ code: string, message: string }>, kupiec: { statistic?: number | null, pValue?: number | null }, independence: { statistic?: number | null, pValue?: number | null }, conditionalCoverage: { statistic?: number | null, pValue?: number | null }, dynamicQuantile: { statistic?: number | null, pValue?: number | null }, duration: { statistic?: number | null, pValue?: number | null }, mcNeilFrey: { statistic?: number | null, pValue?: number | null }, acerbiSzekely: { statistic?: number | null, pValue?: number | null } };

export type BacktestSummaryQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type BacktestSummaryQuery = { backtest?: { frequency: Frequency, testFrom: string, testTo: string, horizons: Array<number>, confidences: Array<number>, labels: Array<string>, index: { symbol: string, simulated: boolean }, notices: Array<{ label: string, code: string, message: string, count: number }> } | null };

export type BacktestVerdictQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  horizon?: InputMaybe<Scalars['Int']['input']>;
}>;


export type BacktestVerdictQuery = { backtest?: { verdict: { summary: string, loss?: Loss | null, recommended?: { label: string } | null, notices: Array<{ code: string, message: string }>, leaderboard: Array<{ rank: number, label: string, loss?: number | null, inConfidenceSet: boolean, confidenceSetPValue?: number | null, summary: string, failedTests: Array<{ test: RiskTest, confidence: number }>, result: { coverages: Array<{ confidence: number, violations: number, expectedViolations: number, trafficLight: { zone: TrafficLightZone, violations: number, days: number } }> } }> } } | null };

export type BacktestCoverageQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  label: Scalars['String']['input'];
  horizon: Scalars['Int']['input'];
  confidence: Scalars['Float']['input'];
}>;


export type BacktestCoverageQuery = { backtest?: { results: Array<{ coverage?: { summary: string, dates?: Array<string> | null, returns: Array<number>, valueAtRisk: Array<number>, expectedShortfall?: Array<number> | null, violationIndices: Array<number>, failedTests: Array<RiskTest>, notices: Array<{ code: string, message: string }>, kupiec: { statistic?: number | null, pValue?: number | null }, independence: { statistic?: number | null, pValue?: number | null }, conditionalCoverage: { statistic?: number | null, pValue?: number | null }, dynamicQuantile: { statistic?: number | null, pValue?: number | null }, duration: { statistic?: number | null, pValue?: number | null }, mcNeilFrey: { statistic?: number | null, pValue?: number | null }, acerbiSzekely: { statistic?: number | null, pValue?: number | null } } | null }> } | null };

export type StudySummaryQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type StudySummaryQuery = { backtestStudy?: { horizons: Array<number>, confidences: Array<number>, labels: Array<string>, notices: Array<{ code: string, message: string }>, series: Array<{ frequency: Frequency, testFrom: string, testTo: string, index: { symbol: string, simulated: boolean }, notices: Array<{ label: string, code: string, message: string, count: number }> }> } | null };

export type StudyStandingsQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  horizon?: InputMaybe<Scalars['Int']['input']>;
}>;


export type StudyStandingsQuery = { backtestStudy?: { leaderboard: Array<{ label: string, meanRank: number, wins: number, inclusionRate: number, passRates: Array<{ test: RiskTest, confidence: number, passed: number, tested: number }> }>, comparisons: Array<{ label: string, against: string, better: number, worse: number }>, series: Array<{ symbol: string, verdict: { recommended?: { label: string } | null, leaderboard: Array<{ label: string, rank: number }> } }> } | null };

export type StudyVerdictQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  symbol?: InputMaybe<Scalars['String']['input']>;
  horizon?: InputMaybe<Scalars['Int']['input']>;
}>;


export type StudyVerdictQuery = { backtestStudy?: { series: Array<{ verdict: { summary: string, loss?: Loss | null, recommended?: { label: string } | null, notices: Array<{ code: string, message: string }>, leaderboard: Array<{ rank: number, label: string, loss?: number | null, inConfidenceSet: boolean, confidenceSetPValue?: number | null, summary: string, failedTests: Array<{ test: RiskTest, confidence: number }>, result: { coverages: Array<{ confidence: number, violations: number, expectedViolations: number, trafficLight: { zone: TrafficLightZone, violations: number, days: number } }> } }> } }> } | null };

export type StudyCoverageQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  symbol?: InputMaybe<Scalars['String']['input']>;
  label: Scalars['String']['input'];
  horizon: Scalars['Int']['input'];
  confidence: Scalars['Float']['input'];
}>;


export type StudyCoverageQuery = { backtestStudy?: { series: Array<{ results: Array<{ coverage?: { summary: string, dates?: Array<string> | null, returns: Array<number>, valueAtRisk: Array<number>, expectedShortfall?: Array<number> | null, violationIndices: Array<number>, failedTests: Array<RiskTest>, notices: Array<{ code: string, message: string }>, kupiec: { statistic?: number | null, pValue?: number | null }, independence: { statistic?: number | null, pValue?: number | null }, conditionalCoverage: { statistic?: number | null, pValue?: number | null }, dynamicQuantile: { statistic?: number | null, pValue?: number | null }, duration: { statistic?: number | null, pValue?: number | null }, mcNeilFrey: { statistic?: number | null, pValue?: number | null }, acerbiSzekely: { statistic?: number | null, pValue?: number | null } } | null }> }> } | null };

export type PortfolioBacktestSummaryQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type PortfolioBacktestSummaryQuery = { portfolioBacktest?: { portfolioName: string, currency: string, testFrom: string, testTo: string, horizon: number, confidences: Array<number>, results: Array<{ label: string }>, notices: Array<{ code: string, message: string }> } | null };

export type PortfolioVerdictQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type PortfolioVerdictQuery = { portfolioBacktest?: { verdict: { summary: string, loss?: Loss | null, recommended?: { label: string } | null, notices: Array<{ code: string, message: string }>, leaderboard: Array<{ rank: number, label: string, loss?: number | null, inConfidenceSet: boolean, confidenceSetPValue?: number | null, summary: string, failedTests: Array<{ test: RiskTest, confidence: number }>, result: { coverages: Array<{ confidence: number, violations: number, expectedViolations: number, trafficLight: { zone: TrafficLightZone, violations: number, days: number } }> } }> } } | null };

export type PortfolioCoverageQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  confidence: Scalars['Float']['input'];
}>;


export type PortfolioCoverageQuery = { portfolioBacktest?: { results: Array<{ label: string, coverage?: { summary: string, dates?: Array<string> | null, returns: Array<number>, valueAtRisk: Array<number>, expectedShortfall?: Array<number> | null, violationIndices: Array<number>, failedTests: Array<RiskTest>, notices: Array<{ code: string, message: string }>, kupiec: { statistic?: number | null, pValue?: number | null }, independence: { statistic?: number | null, pValue?: number | null }, conditionalCoverage: { statistic?: number | null, pValue?: number | null }, dynamicQuantile: { statistic?: number | null, pValue?: number | null }, duration: { statistic?: number | null, pValue?: number | null }, mcNeilFrey: { statistic?: number | null, pValue?: number | null }, acerbiSzekely: { statistic?: number | null, pValue?: number | null } } | null }> } | null };

export type NetworkBacktestScoresQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type NetworkBacktestScoresQuery = { networkBacktest?: { window: number, refitEvery: number, notices: Array<{ code: string, message: string }>, results: Array<{ symbol: string, model: ReturnModel, observations: number, mse: number, mae: number, relativeMse?: number | null, dieboldMariano?: { statistic?: number | null, pValue?: number | null } | null }> } | null };

export type NetworkBacktestForecastsQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  symbol: Scalars['String']['input'];
}>;


export type NetworkBacktestForecastsQuery = { networkBacktest?: { results: Array<{ model: ReturnModel, targetDates: Array<string>, actual: Array<number>, forecast: Array<number> }> } | null };

export type NetworkBacktestTradingQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  symbol: Scalars['String']['input'];
  costs?: InputMaybe<TradingCostsInput>;
}>;


export type NetworkBacktestTradingQuery = { networkBacktest?: { results: Array<{ model: ReturnModel, trading: { dates: Array<string>, profits: Array<number>, trades: number, winRate?: number | null, meanReturn?: number | null, notices: Array<{ code: string, message: string }> } }> } | null };

export type NoticeFragment = { code: string, message: string };

export type TestFragment = { statistic?: number | null, pValue?: number | null };

export type FitModelMutationVariables = Exact<{
  input: FitModelInput;
  wait?: InputMaybe<Scalars['Float']['input']>;
}>;


export type FitModelMutation = { job: { id: string, error?: { code: string, message: string } | null, fittedModel?: { id: string } | null } };

export type FitSummaryQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type FitSummaryQuery = { fittedModel?: { name: string, title?: string | null, frequency: Frequency, firstDate: string, lastDate: string, observations: number, persistence?: number | null, halfLife?: number | null, notices: Array<{ code: string, message: string }>, parameters: Array<{ name: string, estimate: number, robustStandardError?: number | null, robustPValue?: number | null }> } | null };

export type FitSettingsQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type FitSettingsQuery = { fittedModel?: { name: string, isDefault: boolean, modelSpec: unknown, input?: unknown | null, index: { symbol: string } } | null };

export type FitVolatilityQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type FitVolatilityQuery = { fittedModel?: { inSample?: { dates: Array<string>, volatility: Array<number | null> } | null } | null };

export type FitForecastQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  horizon: Scalars['Int']['input'];
}>;


export type FitForecastQuery = { fittedModel?: { longRunVariance?: number | null, forecast: { targetDates: Array<string>, returnVariance: Array<number>, notices: Array<{ code: string, message: string }> } } | null };

export type FitRiskQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type FitRiskQuery = { fittedModel?: { forecast: { risk: { originDate: string, volatility: number, valueAtRiskShare?: number | null, expectedShortfallShare?: number | null, notices: Array<{ code: string, message: string }> } } } | null };

export type FitDiagnosticsQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type FitDiagnosticsQuery = { fittedModel?: { diagnostics: { distribution: Distribution, notices: Array<{ code: string, message: string }>, informationCriteria?: { logLikelihood: number, akaike: number, bayes: number } | null, qqPlot: { theoretical: Array<number>, sample: Array<number> }, weightedLjungBox: Array<{ lag: number, statistic?: number | null, pValue?: number | null }>, weightedLjungBoxSquared: Array<{ lag: number, statistic?: number | null, pValue?: number | null }>, weightedArchLm: Array<{ lag: number, statistic?: number | null, pValue?: number | null }>, signBias?: { joint: { statistic?: number | null, pValue?: number | null } } | null, adjustedPearson: Array<{ groups: number, statistic?: number | null, pValue?: number | null }> } } | null };

export type ModelsQueryVariables = Exact<{ [key: string]: never; }>;


export type ModelsQuery = { models: Array<{ name: string, isDefault: boolean, needs: Array<string>, host: ModelHost, simulates: boolean, settings: Array<{ name: string, default?: unknown | null }>, presets: Array<{ name: string, model: unknown }> }> };

type JobState_BacktestJob_Fragment = { __typename: 'BacktestJob', id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, revisions: Array<{ symbol: string, simulated: boolean }> };

type JobState_BacktestStudyJob_Fragment = { __typename: 'BacktestStudyJob', id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, revisions: Array<{ symbol: string, simulated: boolean }> };

type JobState_FitJob_Fragment = { __typename: 'FitJob', id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, revisions: Array<{ symbol: string, simulated: boolean }> };

type JobState_NetworkBacktestJob_Fragment = { __typename: 'NetworkBacktestJob', id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, revisions: Array<{ symbol: string, simulated: boolean }> };

type JobState_NetworkJob_Fragment = { __typename: 'NetworkJob', id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, revisions: Array<{ symbol: string, simulated: boolean }> };

type JobState_PanelJob_Fragment = { __typename: 'PanelJob', id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, revisions: Array<{ symbol: string, simulated: boolean }> };

type JobState_PortfolioBacktestJob_Fragment = { __typename: 'PortfolioBacktestJob', id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, revisions: Array<{ symbol: string, simulated: boolean }> };

type JobState_PortfolioNetworkJob_Fragment = { __typename: 'PortfolioNetworkJob', id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, revisions: Array<{ symbol: string, simulated: boolean }> };

type JobState_PortfolioRiskJob_Fragment = { __typename: 'PortfolioRiskJob', id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, revisions: Array<{ symbol: string, simulated: boolean }> };

type JobState_RollingNetworkJob_Fragment = { __typename: 'RollingNetworkJob', id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, revisions: Array<{ symbol: string, simulated: boolean }> };

type JobState_SimulationJob_Fragment = { __typename: 'SimulationJob', id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, revisions: Array<{ symbol: string, simulated: boolean }> };

type JobState_SyncJob_Fragment = { __typename: 'SyncJob', id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, revisions: Array<{ symbol: string, simulated: boolean }> };

export type JobStateFragment =
  | JobState_BacktestJob_Fragment
  | JobState_BacktestStudyJob_Fragment
  | JobState_FitJob_Fragment
  | JobState_NetworkBacktestJob_Fragment
  | JobState_NetworkJob_Fragment
  | JobState_PanelJob_Fragment
  | JobState_PortfolioBacktestJob_Fragment
  | JobState_PortfolioNetworkJob_Fragment
  | JobState_PortfolioRiskJob_Fragment
  | JobState_RollingNetworkJob_Fragment
  | JobState_SimulationJob_Fragment
  | JobState_SyncJob_Fragment
;

export type JobsQueryVariables = Exact<{
  after?: InputMaybe<Scalars['String']['input']>;
  status?: InputMaybe<Array<JobStatus> | JobStatus>;
}>;


export type JobsQuery = { jobs: { nodes: Array<
      | { __typename: 'BacktestJob', id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, revisions: Array<{ symbol: string, simulated: boolean }> }
      | { __typename: 'BacktestStudyJob', id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, revisions: Array<{ symbol: string, simulated: boolean }> }
      | { __typename: 'FitJob', id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, revisions: Array<{ symbol: string, simulated: boolean }> }
      | { __typename: 'NetworkBacktestJob', id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, revisions: Array<{ symbol: string, simulated: boolean }> }
      | { __typename: 'NetworkJob', id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, revisions: Array<{ symbol: string, simulated: boolean }> }
      | { __typename: 'PanelJob', id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, revisions: Array<{ symbol: string, simulated: boolean }> }
      | { __typename: 'PortfolioBacktestJob', id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, revisions: Array<{ symbol: string, simulated: boolean }> }
      | { __typename: 'PortfolioNetworkJob', id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, revisions: Array<{ symbol: string, simulated: boolean }> }
      | { __typename: 'PortfolioRiskJob', id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, revisions: Array<{ symbol: string, simulated: boolean }> }
      | { __typename: 'RollingNetworkJob', id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, revisions: Array<{ symbol: string, simulated: boolean }> }
      | { __typename: 'SimulationJob', id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, revisions: Array<{ symbol: string, simulated: boolean }> }
      | { __typename: 'SyncJob', id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, revisions: Array<{ symbol: string, simulated: boolean }> }
    >, pageInfo: { endCursor?: string | null, hasNextPage: boolean } } };

export type WatchJobSubscriptionVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type WatchJobSubscription = { job:
    | { __typename: 'BacktestJob', input?: unknown | null, id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, backtest?: { id: string } | null, error?: { reason?: string | null, code: string, message: string } | null, waiting?: { code: string, message: string } | null, epochs: Array<{ epoch: number, epochs: number, trainingLoss?: number | null, validationLoss?: number | null }>, revisions: Array<{ symbol: string, simulated: boolean }> }
    | { __typename: 'BacktestStudyJob', input?: unknown | null, id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, backtestStudy?: { id: string } | null, error?: { reason?: string | null, code: string, message: string } | null, waiting?: { code: string, message: string } | null, epochs: Array<{ epoch: number, epochs: number, trainingLoss?: number | null, validationLoss?: number | null }>, revisions: Array<{ symbol: string, simulated: boolean }> }
    | { __typename: 'FitJob', input?: unknown | null, id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, fittedModel?: { id: string, index: { symbol: string } } | null, error?: { reason?: string | null, code: string, message: string } | null, waiting?: { code: string, message: string } | null, epochs: Array<{ epoch: number, epochs: number, trainingLoss?: number | null, validationLoss?: number | null }>, revisions: Array<{ symbol: string, simulated: boolean }> }
    | { __typename: 'NetworkBacktestJob', input?: unknown | null, id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, networkBacktest?: { id: string } | null, error?: { reason?: string | null, code: string, message: string } | null, waiting?: { code: string, message: string } | null, epochs: Array<{ epoch: number, epochs: number, trainingLoss?: number | null, validationLoss?: number | null }>, revisions: Array<{ symbol: string, simulated: boolean }> }
    | { __typename: 'NetworkJob', input?: unknown | null, id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, network?: { id: string } | null, error?: { reason?: string | null, code: string, message: string } | null, waiting?: { code: string, message: string } | null, epochs: Array<{ epoch: number, epochs: number, trainingLoss?: number | null, validationLoss?: number | null }>, revisions: Array<{ symbol: string, simulated: boolean }> }
    | { __typename: 'PanelJob', input?: unknown | null, id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, panelCheckpoint?: { id: string } | null, error?: { reason?: string | null, code: string, message: string } | null, waiting?: { code: string, message: string } | null, epochs: Array<{ epoch: number, epochs: number, trainingLoss?: number | null, validationLoss?: number | null }>, revisions: Array<{ symbol: string, simulated: boolean }> }
    | { __typename: 'PortfolioBacktestJob', input?: unknown | null, id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, portfolioBacktest?: { id: string, portfolioName: string } | null, error?: { reason?: string | null, code: string, message: string } | null, waiting?: { code: string, message: string } | null, epochs: Array<{ epoch: number, epochs: number, trainingLoss?: number | null, validationLoss?: number | null }>, revisions: Array<{ symbol: string, simulated: boolean }> }
    | { __typename: 'PortfolioNetworkJob', input?: unknown | null, id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, portfolioNetwork?: { id: string, portfolioName: string } | null, error?: { reason?: string | null, code: string, message: string } | null, waiting?: { code: string, message: string } | null, epochs: Array<{ epoch: number, epochs: number, trainingLoss?: number | null, validationLoss?: number | null }>, revisions: Array<{ symbol: string, simulated: boolean }> }
    | { __typename: 'PortfolioRiskJob', input?: unknown | null, id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, portfolioRisk?: { id: string } | null, error?: { reason?: string | null, code: string, message: string } | null, waiting?: { code: string, message: string } | null, epochs: Array<{ epoch: number, epochs: number, trainingLoss?: number | null, validationLoss?: number | null }>, revisions: Array<{ symbol: string, simulated: boolean }> }
    | { __typename: 'RollingNetworkJob', input?: unknown | null, id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, rollingNetwork?: { id: string } | null, error?: { reason?: string | null, code: string, message: string } | null, waiting?: { code: string, message: string } | null, epochs: Array<{ epoch: number, epochs: number, trainingLoss?: number | null, validationLoss?: number | null }>, revisions: Array<{ symbol: string, simulated: boolean }> }
    | { __typename: 'SimulationJob', input?: unknown | null, id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, simulation?: { id: string } | null, error?: { reason?: string | null, code: string, message: string } | null, waiting?: { code: string, message: string } | null, epochs: Array<{ epoch: number, epochs: number, trainingLoss?: number | null, validationLoss?: number | null }>, revisions: Array<{ symbol: string, simulated: boolean }> }
    | { __typename: 'SyncJob', input?: unknown | null, id: string, status: JobStatus, progress: number, createdAt: string, finishedAt?: string | null, revisionCount: number, sync?: { series: Array<{ symbol: string, daysAdded: number, error?: { code: string, message: string } | null, notices: Array<{ code: string, message: string }> }> } | null, error?: { reason?: string | null, code: string, message: string } | null, waiting?: { code: string, message: string } | null, epochs: Array<{ epoch: number, epochs: number, trainingLoss?: number | null, validationLoss?: number | null }>, revisions: Array<{ symbol: string, simulated: boolean }> }
   };

export type CancelJobMutationVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type CancelJobMutation = { cancelJob:
    | { id: string, status: JobStatus }
    | { id: string, status: JobStatus }
    | { id: string, status: JobStatus }
    | { id: string, status: JobStatus }
    | { id: string, status: JobStatus }
    | { id: string, status: JobStatus }
    | { id: string, status: JobStatus }
    | { id: string, status: JobStatus }
    | { id: string, status: JobStatus }
    | { id: string, status: JobStatus }
    | { id: string, status: JobStatus }
    | { id: string, status: JobStatus }
   };

export type RetryJobMutationVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type RetryJobMutation = { retryJob:
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
   };

export type RunnersQueryVariables = Exact<{ [key: string]: never; }>;


export type RunnersQuery = { runners: { nodes: Array<{ id: string, name: string, connected: boolean, engine?: string | null, device?: string | null, jobId?: string | null, checkpoints: Array<string>, notices: Array<{ code: string, message: string }> }> } };

export type LimitsQueryVariables = Exact<{
  name: Scalars['String']['input'];
}>;


export type LimitsQuery = { portfolio?: { limits: { nodes: Array<{ id: string, name: string, description: string, measure: LimitMeasure, status: LimitStatus, symbol?: string | null, amount?: number | null, share?: number | null, confidence?: number | null, horizon?: number | null, span?: StressSpan | null, from?: string | null, to?: string | null, spread?: boolean | null, staleAfterDays: number, tag?: { key: string, value: string } | null, moves?: Array<{ symbol: string, change?: number | null, basisPoints?: number | null }> | null, check?: { date?: string | null, figure?: number | null, threshold?: number | null, utilisation?: number | null, summary: string, staleSeries: Array<{ symbol: string, lastDate: string }> } | null }> } } | null };

export type OpenAlertsQueryVariables = Exact<{
  name: Scalars['String']['input'];
}>;


export type OpenAlertsQuery = { portfolio?: { alerts: { totalCount: number, nodes: Array<{ id: string }> } } | null };

export type AlertsQueryVariables = Exact<{
  name: Scalars['String']['input'];
  after?: InputMaybe<Scalars['String']['input']>;
}>;


export type AlertsQuery = { portfolio?: { alerts: { nodes: Array<{ id: string, kind: AlertKind, message: string, createdAt: string, endedAt?: string | null, acknowledgedAt?: string | null, acknowledgedBy?: string | null, note?: string | null, delivery?: { status: DeliveryStatus, lastError?: string | null } | null }>, pageInfo: { endCursor?: string | null, hasNextPage: boolean } } } | null };

export type SpansQueryVariables = Exact<{
  name: Scalars['String']['input'];
}>;


export type SpansQuery = { portfolio?: { namedReplays: Array<{ span: StressSpan, title: string }> } | null };

export type SaveLimitMutationVariables = Exact<{
  input: SaveLimitInput;
}>;


export type SaveLimitMutation = { saveLimit: { id: string } };

export type DeleteLimitMutationVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type DeleteLimitMutation = { deleteLimit: string };

export type AcknowledgeAlertsMutationVariables = Exact<{
  ids: Array<Scalars['ID']['input']> | Scalars['ID']['input'];
  note?: InputMaybe<Scalars['String']['input']>;
}>;


export type AcknowledgeAlertsMutation = { acknowledgeAlerts: Array<{ id: string }> };

export type ResendAlertMutationVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type ResendAlertMutation = { resendAlert: { id: string } };

export type BuildNetworkMutationVariables = Exact<{
  input: BuildNetworkInput;
}>;


export type BuildNetworkMutation = { job: { id: string } };

export type BuildRollingNetworkMutationVariables = Exact<{
  input: BuildRollingNetworkInput;
}>;


export type BuildRollingNetworkMutation = { job: { id: string } };

export type BuildPortfolioNetworkMutationVariables = Exact<{
  input: BuildPortfolioNetworkInput;
}>;


export type BuildPortfolioNetworkMutation = { job: { id: string } };

export type IntervalFragment = { lower: number, upper: number };

export type LinkFragment = { source: string, target: string, weight: number, lag?: number | null };

type Graph_FrequencyBand_Fragment = { firstDate: string, lastDate: string, totalConnectedness: number, totalUnderIndependence?: number | null, adjacency: Array<Array<number>>, nodes: Array<{ symbol: string, measure: NetworkMeasure, toOthers: number, fromOthers: number, net: number, index: { simulated: boolean }, netInterval?: { lower: number, upper: number } | null }>, centrality: Array<{ symbol: string, pageRank: number }>, strongestEdges: Array<{ source: string, target: string, weight: number, lag?: number | null }> };

type Graph_Network_Fragment = { firstDate: string, lastDate: string, totalConnectedness: number, totalUnderIndependence?: number | null, adjacency: Array<Array<number>>, nodes: Array<{ symbol: string, measure: NetworkMeasure, toOthers: number, fromOthers: number, net: number, index: { simulated: boolean }, netInterval?: { lower: number, upper: number } | null }>, centrality: Array<{ symbol: string, pageRank: number }>, strongestEdges: Array<{ source: string, target: string, weight: number, lag?: number | null }> };

type Graph_NetworkFrame_Fragment = { firstDate: string, lastDate: string, totalConnectedness: number, totalUnderIndependence?: number | null, adjacency: Array<Array<number>>, nodes: Array<{ symbol: string, measure: NetworkMeasure, toOthers: number, fromOthers: number, net: number, index: { simulated: boolean }, netInterval?: { lower: number, upper: number } | null }>, centrality: Array<{ symbol: string, pageRank: number }>, strongestEdges: Array<{ source: string, target: string, weight: number, lag?: number | null }> };

type Graph_PortfolioNetwork_Fragment = { firstDate: string, lastDate: string, totalConnectedness: number, totalUnderIndependence?: number | null, adjacency: Array<Array<number>>, nodes: Array<{ symbol: string, measure: NetworkMeasure, toOthers: number, fromOthers: number, net: number, index: { simulated: boolean }, netInterval?: { lower: number, upper: number } | null }>, centrality: Array<{ symbol: string, pageRank: number }>, strongestEdges: Array<{ source: string, target: string, weight: number, lag?: number | null }> };

export type GraphFragment =
  | Graph_FrequencyBand_Fragment
  | Graph_Network_Fragment
  | Graph_NetworkFrame_Fragment
  | Graph_PortfolioNetwork_Fragment
;

export type CycleBandFragment = { shortestCycle: number, longestCycle?: number | null, totalConnectedness: number, totalUnderIndependence?: number | null, withinConnectedness: number, varianceShare: number, adjacency: Array<Array<number>>, notices: Array<{ code: string, message: string }> };

export type GroupsFragment = { totalConnectedness: number, totalUnderIndependence?: number | null, adjacency: Array<Array<number>>, nodes: Array<{ name: string, within: number, toOthers: number, fromOthers: number, net: number }> };

export type OneNetworkQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  lag?: InputMaybe<Scalars['Int']['input']>;
}>;


export type OneNetworkQuery = { network?: { method: unknown, frequency: Frequency, bootstrap?: unknown | null, firstDate: string, lastDate: string, totalConnectedness: number, totalUnderIndependence?: number | null, adjacency: Array<Array<number>>, totalInterval?: { lower: number, upper: number } | null, notices: Array<{ code: string, message: string }>, nodes: Array<{ symbol: string, measure: NetworkMeasure, toOthers: number, fromOthers: number, net: number, index: { simulated: boolean }, netInterval?: { lower: number, upper: number } | null }>, centrality: Array<{ symbol: string, pageRank: number }>, strongestEdges: Array<{ source: string, target: string, weight: number, lag?: number | null }> } | null };

export type PortfolioNetworkQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  lag?: InputMaybe<Scalars['Int']['input']>;
}>;


export type PortfolioNetworkQuery = { portfolioNetwork?: { method: unknown, bootstrap?: unknown | null, currency: string, horizon: number, volatility: number, firstDate: string, lastDate: string, totalConnectedness: number, totalUnderIndependence?: number | null, adjacency: Array<Array<number>>, totalInterval?: { lower: number, upper: number } | null, senders: Array<{ symbol: string, share: number, volatility: number }>, notices: Array<{ code: string, message: string }>, nodes: Array<{ symbol: string, measure: NetworkMeasure, toOthers: number, fromOthers: number, net: number, index: { simulated: boolean }, netInterval?: { lower: number, upper: number } | null }>, centrality: Array<{ symbol: string, pageRank: number }>, strongestEdges: Array<{ source: string, target: string, weight: number, lag?: number | null }> } | null };

export type ShockCostQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  symbol: Scalars['String']['input'];
  change?: InputMaybe<Scalars['Float']['input']>;
  basisPoints?: InputMaybe<Scalars['Float']['input']>;
}>;


export type ShockCostQuery = { portfolioNetwork?: { shockCost: { size: number, profit: number, profits: Array<number>, holdings: Array<{ symbol?: string | null, profit: number }> } } | null };

export type SignificantEdgesQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type SignificantEdgesQuery = { network?: { significantEdges: Array<{ qValue?: number | null, source: string, target: string, weight: number, lag?: number | null, interval?: { lower: number, upper: number } | null }> } | null, portfolioNetwork?: { significantEdges: Array<{ qValue?: number | null, source: string, target: string, weight: number, lag?: number | null, interval?: { lower: number, upper: number } | null }> } | null };

export type NetworkBandsQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  cycles: Array<Scalars['Float']['input']> | Scalars['Float']['input'];
}>;


export type NetworkBandsQuery = { network?: { bands: Array<{ shortestCycle: number, longestCycle?: number | null, totalConnectedness: number, totalUnderIndependence?: number | null, withinConnectedness: number, varianceShare: number, adjacency: Array<Array<number>>, notices: Array<{ code: string, message: string }> }> } | null, portfolioNetwork?: { bands: Array<{ shortestCycle: number, longestCycle?: number | null, totalConnectedness: number, totalUnderIndependence?: number | null, withinConnectedness: number, varianceShare: number, adjacency: Array<Array<number>>, notices: Array<{ code: string, message: string }> }> } | null };

export type NetworkGroupsQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  date?: InputMaybe<Scalars['Date']['input']>;
  groups?: InputMaybe<Array<NetworkGroupInput> | NetworkGroupInput>;
  portfolio?: InputMaybe<Scalars['String']['input']>;
  tag?: InputMaybe<Scalars['String']['input']>;
}>;


export type NetworkGroupsQuery = { network?: { grouped: { totalConnectedness: number, totalUnderIndependence?: number | null, adjacency: Array<Array<number>>, nodes: Array<{ name: string, within: number, toOthers: number, fromOthers: number, net: number }> } } | null, portfolioNetwork?: { grouped: { totalConnectedness: number, totalUnderIndependence?: number | null, adjacency: Array<Array<number>>, nodes: Array<{ name: string, within: number, toOthers: number, fromOthers: number, net: number }> } } | null, rollingNetwork?: { frame?: { grouped: { totalConnectedness: number, totalUnderIndependence?: number | null, adjacency: Array<Array<number>>, nodes: Array<{ name: string, within: number, toOthers: number, fromOthers: number, net: number }> } } | null } | null };

export type NetworkShockQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  symbol: Scalars['String']['input'];
}>;


export type NetworkShockQuery = { network?: { shock: Array<{ symbol: string, response: Array<number> }> } | null };

export type OpenForecastsQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type OpenForecastsQuery = { network?: { forecasts: Array<{ symbol: string, date: string, expectedReturn: number, volatility: number, notices: Array<{ code: string, message: string }> }> } | null };

export type NetworkHistoryQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type NetworkHistoryQuery = { rollingNetwork?: { method: unknown, frequency: Frequency, window: number, dates: Array<string>, totalConnectedness: Array<number>, totalUnderIndependence: Array<number | null>, nodes: Array<{ symbol: string, net: Array<number> }>, notices: Array<{ code: string, message: string }> } | null };

export type NetworkFrameQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  date?: InputMaybe<Scalars['Date']['input']>;
  lag?: InputMaybe<Scalars['Int']['input']>;
}>;


export type NetworkFrameQuery = { rollingNetwork?: { frame?: { firstDate: string, lastDate: string, totalConnectedness: number, totalUnderIndependence?: number | null, adjacency: Array<Array<number>>, nodes: Array<{ symbol: string, measure: NetworkMeasure, toOthers: number, fromOthers: number, net: number, index: { simulated: boolean }, netInterval?: { lower: number, upper: number } | null }>, centrality: Array<{ symbol: string, pageRank: number }>, strongestEdges: Array<{ source: string, target: string, weight: number, lag?: number | null }> } | null } | null };

export type RollingBandsQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  cycles: Array<Scalars['Float']['input']> | Scalars['Float']['input'];
}>;


export type RollingBandsQuery = { rollingNetwork?: { bands: Array<{ shortestCycle: number, longestCycle?: number | null, totalConnectedness: Array<number>, totalUnderIndependence: Array<number | null>, notices: Array<{ code: string, message: string }> }> } | null };

export type CheckpointsQueryVariables = Exact<{ [key: string]: never; }>;


export type CheckpointsQuery = { panelCheckpoints: { nodes: Array<{ id: string, title?: string | null, name: string, cutOff: string, otherMarkets: Array<string> }> } };

export type CheckpointQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type CheckpointQuery = { panelCheckpoint?: { name: string, cutOff: string, horizon: number, seriesCount: number, trainingDays: number, validationDays: number, validationLoss: number, baseValidationLoss: number, fellBack: boolean, training: { trainingLosses: Array<number>, validationLosses: Array<number> }, leftOut: Array<{ symbol: string, reason: { code: string, message: string } }>, notices: Array<{ code: string, message: string }> } | null };

export type TrainPanelMutationVariables = Exact<{
  input: TrainPanelInput;
}>;


export type TrainPanelMutation = { job: { id: string } };

export type PortfoliosQueryVariables = Exact<{
  search?: InputMaybe<Scalars['String']['input']>;
}>;


export type PortfoliosQuery = { portfolios: { nodes: Array<{ name: string }> } };

export type PortfolioQueryVariables = Exact<{
  name: Scalars['String']['input'];
}>;


export type PortfolioQuery = { portfolio?: { name: string, currency: string, calendar: string, notices: Array<{ code: string, message: string }>, revision: { number: number, effectiveFrom: string }, positions: Array<{ kind: PositionKind, symbol?: string | null, quantity?: number | null, multiplier: number, value?: number | null, dv01?: number | null, currency?: string | null, index?: { simulated: boolean, lastDate: string } | null, tags: Array<{ key: string, value: string }> }> } | null };

export type PositionFragment = { kind: PositionKind, symbol?: string | null, quantity?: number | null, multiplier: number, value?: number | null, dv01?: number | null, currency?: string | null, tags: Array<{ key: string, value: string }> };

export type PortfolioRevisionsQueryVariables = Exact<{
  name: Scalars['String']['input'];
}>;


export type PortfolioRevisionsQuery = { portfolio?: { revisions: { nodes: Array<{ number: number, createdAt: string, effectiveFrom: string, currency: string, positionCount: number }> } } | null };

export type PositionsOfRevisionQueryVariables = Exact<{
  name: Scalars['String']['input'];
  revision: Scalars['Int']['input'];
}>;


export type PositionsOfRevisionQuery = { portfolio?: { currency: string, calendar: string, positions: Array<{ kind: PositionKind, symbol?: string | null, quantity?: number | null, multiplier: number, value?: number | null, dv01?: number | null, currency?: string | null, tags: Array<{ key: string, value: string }> }> } | null };

export type SavePortfolioMutationVariables = Exact<{
  input: SavePortfolioInput;
}>;


export type SavePortfolioMutation = { savePortfolio: { name: string } };

export type RenamePortfolioMutationVariables = Exact<{
  name: Scalars['String']['input'];
  newName: Scalars['String']['input'];
}>;


export type RenamePortfolioMutation = { renamePortfolio: { name: string } };

export type DeletePortfolioMutationVariables = Exact<{
  name: Scalars['String']['input'];
}>;


export type DeletePortfolioMutation = { deletePortfolio: { name: string } };

export type TotalsFragment = { originDate: string, currency?: string | null, confidence: number, horizon: number, method: PortfolioMethod, value: number, valueAtRisk: number, valueAtRiskShare?: number | null, expectedShortfall: number, expectedShortfallShare?: number | null, volatility: number, notices: Array<{ code: string, message: string }> };

export type RiskGroupFragment = { name?: string | null, value: number, valueAtRiskContribution: number, shareOfValueAtRisk?: number | null, expectedShortfallContribution: number };

export type PartsFragment = { tagKeys: Array<string>, bySymbol: Array<{ name?: string | null, value: number, valueAtRiskContribution: number, shareOfValueAtRisk?: number | null, expectedShortfallContribution: number }>, byCurrency: Array<{ name?: string | null, value: number, valueAtRiskContribution: number, shareOfValueAtRisk?: number | null, expectedShortfallContribution: number }>, byTag?: Array<{ name?: string | null, value: number, valueAtRiskContribution: number, shareOfValueAtRisk?: number | null, expectedShortfallContribution: number }> };

export type StressedHoldingFragment = { symbol?: string | null, currency: string, exposure: number, change?: number | null, basisPoints?: number | null, profit: number, estimated: boolean };

export type PortfolioRiskQueryVariables = Exact<{
  name: Scalars['String']['input'];
  asOf?: InputMaybe<Scalars['Date']['input']>;
  confidence?: InputMaybe<Scalars['Float']['input']>;
  horizon?: InputMaybe<Scalars['Int']['input']>;
  method?: InputMaybe<PortfolioMethod>;
  model?: InputMaybe<ModelSpec>;
  tag: Scalars['String']['input'];
  byTag: Scalars['Boolean']['input'];
}>;


export type PortfolioRiskQuery = { portfolio?: { risk: { originDate: string, currency?: string | null, confidence: number, horizon: number, method: PortfolioMethod, value: number, valueAtRisk: number, valueAtRiskShare?: number | null, expectedShortfall: number, expectedShortfallShare?: number | null, volatility: number, tagKeys: Array<string>, worstScenarios?: Array<{ date?: string | null, profit: number }> | null, notices: Array<{ code: string, message: string }>, bySymbol: Array<{ name?: string | null, value: number, valueAtRiskContribution: number, shareOfValueAtRisk?: number | null, expectedShortfallContribution: number }>, byCurrency: Array<{ name?: string | null, value: number, valueAtRiskContribution: number, shareOfValueAtRisk?: number | null, expectedShortfallContribution: number }>, byTag?: Array<{ name?: string | null, value: number, valueAtRiskContribution: number, shareOfValueAtRisk?: number | null, expectedShortfallContribution: number }> } } | null };

export type StoredPortfolioRiskQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  tag: Scalars['String']['input'];
  byTag: Scalars['Boolean']['input'];
}>;


export type StoredPortfolioRiskQuery = { portfolioRisk?: { portfolioName?: string | null, originDate: string, currency?: string | null, confidence: number, horizon: number, method: PortfolioMethod, value: number, valueAtRisk: number, valueAtRiskShare?: number | null, expectedShortfall: number, expectedShortfallShare?: number | null, volatility: number, tagKeys: Array<string>, notices: Array<{ code: string, message: string }>, bySymbol: Array<{ name?: string | null, value: number, valueAtRiskContribution: number, shareOfValueAtRisk?: number | null, expectedShortfallContribution: number }>, byCurrency: Array<{ name?: string | null, value: number, valueAtRiskContribution: number, shareOfValueAtRisk?: number | null, expectedShortfallContribution: number }>, byTag?: Array<{ name?: string | null, value: number, valueAtRiskContribution: number, shareOfValueAtRisk?: number | null, expectedShortfallContribution: number }> } | null };

export type RiskChangeQueryVariables = Exact<{
  name: Scalars['String']['input'];
  asOf?: InputMaybe<Scalars['Date']['input']>;
  confidence?: InputMaybe<Scalars['Float']['input']>;
}>;


export type RiskChangeQuery = { portfolio?: { riskChange?: { before: { originDate: string }, now: { profit?: number | null, exceeded?: boolean | null, valueAtRisk: number, change?: { previous: number, positions: number, volatility: number, rest: number, total: number } | null } } | null } | null };

export type TradedRiskQueryVariables = Exact<{
  name: Scalars['String']['input'];
  asOf?: InputMaybe<Scalars['Date']['input']>;
  confidence?: InputMaybe<Scalars['Float']['input']>;
  horizon?: InputMaybe<Scalars['Int']['input']>;
  method?: InputMaybe<PortfolioMethod>;
  model?: InputMaybe<ModelSpec>;
  trades?: InputMaybe<Array<PositionInput> | PositionInput>;
}>;


export type TradedRiskQuery = { portfolio?: { risk: { originDate: string, currency?: string | null, confidence: number, horizon: number, method: PortfolioMethod, value: number, valueAtRisk: number, valueAtRiskShare?: number | null, expectedShortfall: number, expectedShortfallShare?: number | null, volatility: number, bySymbol: Array<{ name?: string | null, value: number, valueAtRiskContribution: number, shareOfValueAtRisk?: number | null, expectedShortfallContribution: number }>, notices: Array<{ code: string, message: string }> } } | null };

export type HedgeQueryVariables = Exact<{
  name: Scalars['String']['input'];
  asOf?: InputMaybe<Scalars['Date']['input']>;
  confidence?: InputMaybe<Scalars['Float']['input']>;
  horizon?: InputMaybe<Scalars['Int']['input']>;
  method?: InputMaybe<PortfolioMethod>;
  model?: InputMaybe<ModelSpec>;
  trades?: InputMaybe<Array<PositionInput> | PositionInput>;
  symbol: Scalars['String']['input'];
  minimise?: InputMaybe<RiskMeasure>;
  multiplier?: InputMaybe<Scalars['Float']['input']>;
}>;


export type HedgeQuery = { portfolio?: { hedge: { symbol: string, quantity?: number | null, multiplier: number, value?: number | null, dv01?: number | null } } | null };

export type BenchmarkQueryVariables = Exact<{
  name: Scalars['String']['input'];
  asOf?: InputMaybe<Scalars['Date']['input']>;
  method?: InputMaybe<PortfolioMethod>;
  model?: InputMaybe<ModelSpec>;
  symbol: Scalars['String']['input'];
}>;


export type BenchmarkQuery = { portfolio?: { benchmark: { beta?: number | null, correlation?: number | null, equivalentValue: number, trackingError?: number | null, notices: Array<{ code: string, message: string }> } } | null };

export type MarginalShortfallQueryVariables = Exact<{
  name: Scalars['String']['input'];
  asOf?: InputMaybe<Scalars['Date']['input']>;
  symbol: Scalars['String']['input'];
}>;


export type MarginalShortfallQuery = { portfolio?: { marginalExpectedShortfall: { loss: number } } | null };

export type StressedFragment = { from?: string | null, to?: string | null, profit: number, profitShare?: number | null, estimated: boolean, worstPoint?: { date: string, profit: number } | null };

export type StressOutcomeFragment = { explainedShare?: number | null, from?: string | null, to?: string | null, profit: number, profitShare?: number | null, estimated: boolean, path: Array<{ date: string, profit: number }>, holdings: Array<{ symbol?: string | null, currency: string, exposure: number, change?: number | null, basisPoints?: number | null, profit: number, estimated: boolean }>, notices: Array<{ code: string, message: string }>, worstPoint?: { date: string, profit: number } | null };

export type NamedReplaysQueryVariables = Exact<{
  name: Scalars['String']['input'];
  asOf?: InputMaybe<Scalars['Date']['input']>;
  proxies?: InputMaybe<Array<Scalars['String']['input']> | Scalars['String']['input']>;
}>;


export type NamedReplaysQuery = { portfolio?: { namedReplays: Array<{ span: StressSpan, title: string, from: string, to: string, refusal?: { code: string, message: string } | null, result?: { from?: string | null, to?: string | null, profit: number, profitShare?: number | null, estimated: boolean, worstPoint?: { date: string, profit: number } | null } | null }> } | null };

export type WorstPeriodsQueryVariables = Exact<{
  name: Scalars['String']['input'];
  asOf?: InputMaybe<Scalars['Date']['input']>;
  proxies?: InputMaybe<Array<Scalars['String']['input']> | Scalars['String']['input']>;
}>;


export type WorstPeriodsQuery = { portfolio?: { worstPeriods: { from: string, to: string, confidence: number, day?: { from?: string | null, to?: string | null, profit: number, profitShare?: number | null, estimated: boolean, worstPoint?: { date: string, profit: number } | null } | null, tenDays?: { from?: string | null, to?: string | null, profit: number, profitShare?: number | null, estimated: boolean, worstPoint?: { date: string, profit: number } | null } | null, year?: { from?: string | null, to?: string | null, profit: number, profitShare?: number | null, estimated: boolean, worstPoint?: { date: string, profit: number } | null } | null, inWildestYear?: { estimated: boolean, from: string, to: string, valueAtRisk: number, expectedShortfall: number } | null, notices: Array<{ code: string, message: string }> } } | null };

export type ReplayQueryVariables = Exact<{
  name: Scalars['String']['input'];
  asOf?: InputMaybe<Scalars['Date']['input']>;
  proxies?: InputMaybe<Array<Scalars['String']['input']> | Scalars['String']['input']>;
  from: Scalars['Date']['input'];
  to: Scalars['Date']['input'];
}>;


export type ReplayQuery = { portfolio?: { replay: { explainedShare?: number | null, from?: string | null, to?: string | null, profit: number, profitShare?: number | null, estimated: boolean, path: Array<{ date: string, profit: number }>, holdings: Array<{ symbol?: string | null, currency: string, exposure: number, change?: number | null, basisPoints?: number | null, profit: number, estimated: boolean }>, notices: Array<{ code: string, message: string }>, worstPoint?: { date: string, profit: number } | null } } | null };

export type ShockQueryVariables = Exact<{
  name: Scalars['String']['input'];
  asOf?: InputMaybe<Scalars['Date']['input']>;
  moves: Array<MoveInput> | MoveInput;
  spread?: InputMaybe<Scalars['Boolean']['input']>;
}>;


export type ShockQuery = { portfolio?: { shock: { explainedShare?: number | null, from?: string | null, to?: string | null, profit: number, profitShare?: number | null, estimated: boolean, path: Array<{ date: string, profit: number }>, holdings: Array<{ symbol?: string | null, currency: string, exposure: number, change?: number | null, basisPoints?: number | null, profit: number, estimated: boolean }>, notices: Array<{ code: string, message: string }>, worstPoint?: { date: string, profit: number } | null } } | null };

export type PortfolioHistoryQueryVariables = Exact<{
  name: Scalars['String']['input'];
  from?: InputMaybe<Scalars['Date']['input']>;
  to?: InputMaybe<Scalars['Date']['input']>;
  confidence?: InputMaybe<Scalars['Float']['input']>;
}>;


export type PortfolioHistoryQuery = { portfolio?: { history: { notices: Array<{ code: string, message: string }>, days: Array<{ date: string, revision: number, value: number, profit?: number | null, valueAtRisk: number, expectedShortfall: number, exceeded?: boolean | null, change?: { previous: number } | null }> } } | null };

export type RecentResultsQueryVariables = Exact<{
  types?: InputMaybe<Array<Scalars['String']['input']> | Scalars['String']['input']>;
  first?: InputMaybe<Scalars['Int']['input']>;
}>;


export type RecentResultsQuery = { results: { nodes: Array<
      | { __typename: 'Backtest', id: string, title?: string | null, createdAt: string, input?: unknown | null, revisions: Array<{ symbol: string, simulated: boolean }> }
      | { __typename: 'BacktestStudy', id: string, title?: string | null, createdAt: string, input?: unknown | null, revisions: Array<{ symbol: string, simulated: boolean }> }
      | { __typename: 'FittedModel', id: string, title?: string | null, createdAt: string, input?: unknown | null, revisions: Array<{ symbol: string, simulated: boolean }> }
      | { __typename: 'Network', id: string, title?: string | null, createdAt: string, input?: unknown | null, revisions: Array<{ symbol: string, simulated: boolean }> }
      | { __typename: 'NetworkBacktest', id: string, title?: string | null, createdAt: string, input?: unknown | null, revisions: Array<{ symbol: string, simulated: boolean }> }
      | { __typename: 'PanelCheckpoint', id: string, title?: string | null, createdAt: string, input?: unknown | null, revisions: Array<{ symbol: string, simulated: boolean }> }
      | { __typename: 'PortfolioBacktest', id: string, title?: string | null, createdAt: string, input?: unknown | null, revisions: Array<{ symbol: string, simulated: boolean }> }
      | { __typename: 'PortfolioNetwork', id: string, title?: string | null, createdAt: string, input?: unknown | null, revisions: Array<{ symbol: string, simulated: boolean }> }
      | { __typename: 'PortfolioRisk', id: string, title?: string | null, createdAt: string, input?: unknown | null, revisions: Array<{ symbol: string, simulated: boolean }> }
      | { __typename: 'RollingNetwork', id: string, title?: string | null, createdAt: string, input?: unknown | null, revisions: Array<{ symbol: string, simulated: boolean }> }
      | { __typename: 'Simulation', id: string, title?: string | null, createdAt: string, input?: unknown | null, revisions: Array<{ symbol: string, simulated: boolean }> }
    > } };

export type StoredQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type StoredQuery = { node?:
    | { __typename: 'Alert' }
    | { __typename: 'ApiKey' }
    | { __typename: 'Backtest', title?: string | null, createdAt: string, deleted: boolean, input?: unknown | null, revisions: Array<{ symbol: string, simulated: boolean }> }
    | { __typename: 'BacktestJob' }
    | { __typename: 'BacktestStudy', title?: string | null, createdAt: string, deleted: boolean, input?: unknown | null, revisions: Array<{ symbol: string, simulated: boolean }> }
    | { __typename: 'BacktestStudyJob' }
    | { __typename: 'Exchange' }
    | { __typename: 'FitJob' }
    | { __typename: 'FittedModel', title?: string | null, createdAt: string, deleted: boolean, input?: unknown | null, revisions: Array<{ symbol: string, simulated: boolean }> }
    | { __typename: 'Index' }
    | { __typename: 'Limit' }
    | { __typename: 'Network', title?: string | null, createdAt: string, deleted: boolean, input?: unknown | null, revisions: Array<{ symbol: string, simulated: boolean }> }
    | { __typename: 'NetworkBacktest', title?: string | null, createdAt: string, deleted: boolean, input?: unknown | null, revisions: Array<{ symbol: string, simulated: boolean }> }
    | { __typename: 'NetworkBacktestJob' }
    | { __typename: 'NetworkJob' }
    | { __typename: 'PanelCheckpoint', title?: string | null, createdAt: string, deleted: boolean, input?: unknown | null, revisions: Array<{ symbol: string, simulated: boolean }> }
    | { __typename: 'PanelJob' }
    | { __typename: 'Portfolio' }
    | { __typename: 'PortfolioBacktest', title?: string | null, createdAt: string, deleted: boolean, input?: unknown | null, revisions: Array<{ symbol: string, simulated: boolean }> }
    | { __typename: 'PortfolioBacktestJob' }
    | { __typename: 'PortfolioNetwork', title?: string | null, createdAt: string, deleted: boolean, input?: unknown | null, revisions: Array<{ symbol: string, simulated: boolean }> }
    | { __typename: 'PortfolioNetworkJob' }
    | { __typename: 'PortfolioRevision' }
    | { __typename: 'PortfolioRisk', title?: string | null, createdAt: string, deleted: boolean, input?: unknown | null, revisions: Array<{ symbol: string, simulated: boolean }> }
    | { __typename: 'PortfolioRiskJob' }
    | { __typename: 'Revision' }
    | { __typename: 'RollingNetwork', title?: string | null, createdAt: string, deleted: boolean, input?: unknown | null, revisions: Array<{ symbol: string, simulated: boolean }> }
    | { __typename: 'RollingNetworkJob' }
    | { __typename: 'Runner' }
    | { __typename: 'Simulation', title?: string | null, createdAt: string, deleted: boolean, input?: unknown | null, revisions: Array<{ symbol: string, simulated: boolean }> }
    | { __typename: 'SimulationJob' }
    | { __typename: 'SyncJob' }
    | { __typename: 'SyncSchedule' }
   | null };

export type JobInputQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type JobInputQuery = { job?:
    | { __typename: 'BacktestJob', input?: unknown | null }
    | { __typename: 'BacktestStudyJob', input?: unknown | null }
    | { __typename: 'FitJob', input?: unknown | null }
    | { __typename: 'NetworkBacktestJob', input?: unknown | null }
    | { __typename: 'NetworkJob', input?: unknown | null }
    | { __typename: 'PanelJob', input?: unknown | null }
    | { __typename: 'PortfolioBacktestJob', input?: unknown | null }
    | { __typename: 'PortfolioNetworkJob', input?: unknown | null }
    | { __typename: 'PortfolioRiskJob', input?: unknown | null }
    | { __typename: 'RollingNetworkJob', input?: unknown | null }
    | { __typename: 'SimulationJob', input?: unknown | null }
    | { __typename: 'SyncJob', input?: unknown | null }
   | null };

export type TestedModelFragment = { label: string, refitEvery?: number | null, tail?: TailMethod | null, model: unknown };

export type OlderSettingsQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type OlderSettingsQuery = { backtest?: { symbol: string, testFrom: string, horizons: Array<number>, confidences: Array<number>, target: Target, window?: number | null, riskBasis: RiskBasis, to: string, models: Array<{ label: string, refitEvery?: number | null, tail?: TailMethod | null, model: unknown }> } | null, backtestStudy?: { horizons: Array<number>, confidences: Array<number>, target: Target, window?: number | null, riskBasis: RiskBasis, series: Array<{ testFrom: string, models: Array<{ label: string, refitEvery?: number | null, tail?: TailMethod | null, model: unknown }> }> } | null, network?: { method: unknown, from: string, to: string } | null, rollingNetwork?: { method: unknown, window: number, step: number } | null, networkBacktest?: { window: number, refitEvery: number, results: Array<{ model: ReturnModel, targetDates: Array<string> }> } | null, simulation?: { horizon: number, paths: number, jumps: Jumps, seed: number, stress: { shock?: number | null, volatility?: number | null }, fittedModel?: { id: string } | null } | null };

export type NameResultMutationVariables = Exact<{
  id: Scalars['ID']['input'];
  title?: InputMaybe<Scalars['String']['input']>;
}>;


export type NameResultMutation = { nameResult:
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
   };

export type DeleteResultMutationVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type DeleteResultMutation = { deleteResult:
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
    | { id: string }
   };

export type SimulateMutationVariables = Exact<{
  input: SimulateInput;
}>;


export type SimulateMutation = { job: { id: string } };

export type FanQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type FanQuery = { simulation?: { originDate: string, startPrice: number, frequency: Frequency, horizon: number, paths: number, jumps: Jumps, dates: Array<string>, pricePaths: Array<Array<number>>, p01: Array<number>, p05: Array<number>, p25: Array<number>, p50: Array<number>, p75: Array<number>, p95: Array<number>, p99: Array<number>, stress: { shock?: number | null }, risk: { valueAtRiskShare?: number | null, valueAtRiskStandardError?: number | null, expectedShortfallShare?: number | null, expectedShortfallStandardError?: number | null }, maxDrawdown: { estimate: number }, fittedModel?: { name: string } | null, revisions: Array<{ symbol: string, simulated: boolean }>, notices: Array<{ code: string, message: string }> } | null };

export type PricesBeforeQueryVariables = Exact<{
  symbol: Scalars['String']['input'];
  from: Scalars['Date']['input'];
  to: Scalars['Date']['input'];
}>;


export type PricesBeforeQuery = { index?: { history: { dates: Array<string>, close?: Array<number | null> | null } } | null };

export type SeriesFragment = { symbol: string, name?: string | null, kind: SeriesKind, frequency: Frequency, currency?: string | null, simulated: boolean, firstDate: string, lastDate: string, observations: number, exchange?: { code: string } | null };

export type SeriesPageQueryVariables = Exact<{
  after?: InputMaybe<Scalars['String']['input']>;
}>;


export type SeriesPageQuery = { indices: { nodes: Array<{ symbol: string, name?: string | null, kind: SeriesKind, frequency: Frequency, currency?: string | null, simulated: boolean, firstDate: string, lastDate: string, observations: number, exchange?: { code: string } | null }>, pageInfo: { endCursor?: string | null, hasNextPage: boolean } } };

export type OverviewPageQueryVariables = Exact<{
  first?: InputMaybe<Scalars['Int']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
  search?: InputMaybe<Scalars['String']['input']>;
  simulated?: InputMaybe<Scalars['Boolean']['input']>;
  orderBy?: InputMaybe<IndexOrder>;
  direction?: InputMaybe<SortDirection>;
}>;


export type OverviewPageQuery = { indices: { totalCount: number, pendingRisks: number, nodes: Array<{ symbol: string, name?: string | null, kind: SeriesKind, frequency: Frequency, currency?: string | null, simulated: boolean, firstDate: string, lastDate: string, observations: number, exchange?: { code: string } | null }>, pageInfo: { endCursor?: string | null, hasNextPage: boolean } } };

export type NewestSeriesQueryVariables = Exact<{ [key: string]: never; }>;


export type NewestSeriesQuery = { indices: { nodes: Array<{ lastDate: string, frequency: Frequency }> } };

export type OverviewRowQueryVariables = Exact<{
  symbol: Scalars['String']['input'];
  from?: InputMaybe<Scalars['Date']['input']>;
}>;


export type OverviewRowQuery = { recent?: { history: { dates: Array<string>, close?: Array<number | null> | null, logReturn?: Array<number | null> | null } } | null, tomorrow?: { latestRisk?: { change?: number | null } | null, risk: { valueAtRisk: number, expectedShortfall: number, volatility: number, valueAtRiskShare?: number | null, expectedShortfallShare?: number | null, notices: Array<{ code: string, message: string }> } } | null };

export type TrafficLightQueryVariables = Exact<{
  symbol: Scalars['String']['input'];
}>;


export type TrafficLightQuery = { index?: { trafficLight: { zone: TrafficLightZone, violations: number, days: number } } | null };

export type IndexSummaryQueryVariables = Exact<{
  symbol: Scalars['String']['input'];
}>;


export type IndexSummaryQuery = { index?: { symbol: string, name?: string | null, kind: SeriesKind, frequency: Frequency, currency?: string | null, simulated: boolean, firstDate: string, lastDate: string, observations: number, revision: { number: number }, notices: Array<{ code: string, message: string }>, fittedModels: { nodes: Array<{ id: string, name: string, isDefault: boolean, firstDate: string, observations: number, lastDate: string, revisions: Array<{ symbol: string, number: number }> }> }, exchange?: { code: string } | null } | null };

export type IndexHistoryQueryVariables = Exact<{
  symbol: Scalars['String']['input'];
  from?: InputMaybe<Scalars['Date']['input']>;
  to?: InputMaybe<Scalars['Date']['input']>;
}>;


export type IndexHistoryQuery = { index?: { history: { dates: Array<string>, close?: Array<number | null> | null, logReturn?: Array<number | null> | null } } | null };

export type ImportSeriesMutationVariables = Exact<{
  input: ImportSeriesInput;
}>;


export type ImportSeriesMutation = { importSeries: { rowsRead: number, rowsKept: number, changed: Array<string>, notices: Array<{ code: string, message: string }>, changes: Array<{ symbol: string, daysBefore: number }>, indices: Array<{ symbol: string, name?: string | null, kind: SeriesKind, frequency: Frequency, currency?: string | null, simulated: boolean, firstDate: string, lastDate: string, observations: number, revision: { number: number }, exchange?: { code: string } | null }> } };

export type PreviewImportMutationVariables = Exact<{
  input: ImportSeriesInput;
}>;


export type PreviewImportMutation = { importSeries: { changes: Array<{ symbol: string, summary: string, rewritesHistory: boolean }> } };

export type IndexRiskQueryVariables = Exact<{
  symbol: Scalars['String']['input'];
  confidence?: InputMaybe<Scalars['Float']['input']>;
  horizon?: InputMaybe<Scalars['Int']['input']>;
  from?: InputMaybe<Scalars['Date']['input']>;
  asOf?: InputMaybe<Scalars['Date']['input']>;
  tail?: InputMaybe<TailMethod>;
}>;


export type IndexRiskQuery = { index?: { risk: { originDate: string, model: string, frequency: Frequency, valueAtRisk: number, expectedShortfall: number, confidence: number, horizon: number, volatility: number, valueAtRiskShare?: number | null, expectedShortfallShare?: number | null, rise?: { valueAtRisk: number, expectedShortfall: number } | null, notices: Array<{ code: string, message: string }> } } | null };

export type ComovementQueryVariables = Exact<{
  symbol: Scalars['String']['input'];
  benchmark: Scalars['String']['input'];
  to?: InputMaybe<Scalars['Date']['input']>;
}>;


export type ComovementQuery = { index?: { comovement: { dates: Array<string>, beta: Array<number>, correlation: Array<number>, next: { beta: number, correlation: number }, notices: Array<{ code: string, message: string }> } } | null };

export type SeriesSettingsQueryVariables = Exact<{
  symbol: Scalars['String']['input'];
}>;


export type SeriesSettingsQuery = { index?: { name?: string | null, kind: SeriesKind, currency?: string | null, currencyPair?: string | null, exchange?: { code: string } | null, impliedVolatility?: { symbol: string } | null } | null };

export type SeriesRevisionsQueryVariables = Exact<{
  symbol: Scalars['String']['input'];
}>;


export type SeriesRevisionsQuery = { index?: { revision: { number: number }, revisions: { nodes: Array<{ number: number, createdAt: string, lastDate: string, observations: number }> } } | null };

export type UpdateSeriesMutationVariables = Exact<{
  input: UpdateIndexInput;
}>;


export type UpdateSeriesMutation = { updateIndex: { symbol: string } };

export type DeleteSeriesMutationVariables = Exact<{
  symbol: Scalars['String']['input'];
  force?: InputMaybe<Scalars['Boolean']['input']>;
}>;


export type DeleteSeriesMutation = { deleteIndex: { symbol: string } };

export class TypedDocumentString<TResult, TVariables>
  extends String
  implements DocumentTypeDecoration<TResult, TVariables>
{
  __apiType?: NonNullable<DocumentTypeDecoration<TResult, TVariables>['__apiType']>;
  private value: string;
  public __meta__?: Record<string, any> | undefined;

  constructor(value: string, __meta__?: Record<string, any> | undefined) {
    super(value);
    this.value = value;
    this.__meta__ = __meta__;
  }

  override toString(): string & DocumentTypeDecoration<TResult, TVariables> {
    return this.value;
  }
}
export const ModelNoticeFragmentDoc = new TypedDocumentString(`
    fragment ModelNotice on BacktestNotice {
  label
  code
  message
  count
}
    `, {"fragmentName":"ModelNotice"}) as unknown as TypedDocumentString<ModelNoticeFragment, unknown>;
export const NoticeFragmentDoc = new TypedDocumentString(`
    fragment Notice on Notice {
  code
  message
}
    `, {"fragmentName":"Notice"}) as unknown as TypedDocumentString<NoticeFragment, unknown>;
export const BreachesFragmentDoc = new TypedDocumentString(`
    fragment Breaches on Coverage {
  confidence
  violations
  expectedViolations
  trafficLight {
    zone
    violations
    days
  }
}
    `, {"fragmentName":"Breaches"}) as unknown as TypedDocumentString<BreachesFragment, unknown>;
export const JudgedFragmentDoc = new TypedDocumentString(`
    fragment Judged on Verdict {
  summary
  loss
  recommended {
    label
  }
  notices {
    ...Notice
  }
  leaderboard {
    rank
    label
    loss
    inConfidenceSet
    confidenceSetPValue
    summary
    failedTests {
      test
      confidence
    }
    result {
      coverages {
        ...Breaches
      }
    }
  }
}
    fragment Breaches on Coverage {
  confidence
  violations
  expectedViolations
  trafficLight {
    zone
    violations
    days
  }
}
fragment Notice on Notice {
  code
  message
}`, {"fragmentName":"Judged"}) as unknown as TypedDocumentString<JudgedFragment, unknown>;
export const TestFragmentDoc = new TypedDocumentString(`
    fragment Test on TestResult {
  statistic
  pValue
}
    `, {"fragmentName":"Test"}) as unknown as TypedDocumentString<TestFragment, unknown>;
export const CoveredFragmentDoc = new TypedDocumentString(`
    fragment Covered on Coverage {
  summary
  dates
  returns
  valueAtRisk
  expectedShortfall
  violationIndices
  failedTests
  notices {
    ...Notice
  }
  kupiec {
    ...Test
  }
  independence {
    ...Test
  }
  conditionalCoverage {
    ...Test
  }
  dynamicQuantile {
    ...Test
  }
  duration {
    ...Test
  }
  mcNeilFrey {
    ...Test
  }
  acerbiSzekely {
    ...Test
  }
}
    fragment Notice on Notice {
  code
  message
}
fragment Test on TestResult {
  statistic
  pValue
}`, {"fragmentName":"Covered"}) as unknown as TypedDocumentString<CoveredFragment, unknown>;
export const JobStateFragmentDoc = new TypedDocumentString(`
    fragment JobState on Job {
  __typename
  id
  status
  progress
  createdAt
  finishedAt
  revisionCount
  revisions(first: 100) {
    symbol
    simulated
  }
}
    `, {"fragmentName":"JobState"}) as unknown as TypedDocumentString<JobStateFragment, unknown>;
export const IntervalFragmentDoc = new TypedDocumentString(`
    fragment Interval on NetworkInterval {
  lower
  upper
}
    `, {"fragmentName":"Interval"}) as unknown as TypedDocumentString<IntervalFragment, unknown>;
export const LinkFragmentDoc = new TypedDocumentString(`
    fragment Link on NetworkEdge {
  source
  target
  weight
  lag
}
    `, {"fragmentName":"Link"}) as unknown as TypedDocumentString<LinkFragment, unknown>;
export const GraphFragmentDoc = new TypedDocumentString(`
    fragment Graph on NetworkGraph {
  firstDate
  lastDate
  totalConnectedness
  totalUnderIndependence
  nodes {
    symbol
    measure
    toOthers
    fromOthers
    net
    index {
      simulated
    }
    netInterval {
      ...Interval
    }
  }
  centrality {
    symbol
    pageRank
  }
  strongestEdges(count: 40) {
    ...Link
  }
  adjacency(lag: $lag)
}
    fragment Interval on NetworkInterval {
  lower
  upper
}
fragment Link on NetworkEdge {
  source
  target
  weight
  lag
}`, {"fragmentName":"Graph"}) as unknown as TypedDocumentString<GraphFragment, unknown>;
export const CycleBandFragmentDoc = new TypedDocumentString(`
    fragment CycleBand on FrequencyBand {
  shortestCycle
  longestCycle
  totalConnectedness
  totalUnderIndependence
  withinConnectedness
  varianceShare
  adjacency
  notices {
    ...Notice
  }
}
    fragment Notice on Notice {
  code
  message
}`, {"fragmentName":"CycleBand"}) as unknown as TypedDocumentString<CycleBandFragment, unknown>;
export const GroupsFragmentDoc = new TypedDocumentString(`
    fragment Groups on NetworkGroups {
  totalConnectedness
  totalUnderIndependence
  adjacency
  nodes {
    name
    within
    toOthers
    fromOthers
    net
  }
}
    `, {"fragmentName":"Groups"}) as unknown as TypedDocumentString<GroupsFragment, unknown>;
export const PositionFragmentDoc = new TypedDocumentString(`
    fragment Position on Position {
  kind
  symbol
  quantity
  multiplier
  value
  dv01
  currency
  tags {
    key
    value
  }
}
    `, {"fragmentName":"Position"}) as unknown as TypedDocumentString<PositionFragment, unknown>;
export const TotalsFragmentDoc = new TypedDocumentString(`
    fragment Totals on PortfolioRisk {
  originDate
  currency
  confidence
  horizon
  method
  value
  valueAtRisk
  valueAtRiskShare
  expectedShortfall
  expectedShortfallShare
  volatility
  notices {
    ...Notice
  }
}
    fragment Notice on Notice {
  code
  message
}`, {"fragmentName":"Totals"}) as unknown as TypedDocumentString<TotalsFragment, unknown>;
export const RiskGroupFragmentDoc = new TypedDocumentString(`
    fragment RiskGroup on RiskGroup {
  name
  value
  valueAtRiskContribution
  shareOfValueAtRisk
  expectedShortfallContribution
}
    `, {"fragmentName":"RiskGroup"}) as unknown as TypedDocumentString<RiskGroupFragment, unknown>;
export const PartsFragmentDoc = new TypedDocumentString(`
    fragment Parts on PortfolioRisk {
  tagKeys
  bySymbol {
    ...RiskGroup
  }
  byCurrency {
    ...RiskGroup
  }
  byTag(key: $tag) @include(if: $byTag) {
    ...RiskGroup
  }
}
    fragment RiskGroup on RiskGroup {
  name
  value
  valueAtRiskContribution
  shareOfValueAtRisk
  expectedShortfallContribution
}`, {"fragmentName":"Parts"}) as unknown as TypedDocumentString<PartsFragment, unknown>;
export const StressedFragmentDoc = new TypedDocumentString(`
    fragment Stressed on StressResult {
  from
  to
  profit
  profitShare
  estimated
  worstPoint {
    date
    profit
  }
}
    `, {"fragmentName":"Stressed"}) as unknown as TypedDocumentString<StressedFragment, unknown>;
export const StressedHoldingFragmentDoc = new TypedDocumentString(`
    fragment StressedHolding on StressedHolding {
  symbol
  currency
  exposure
  change
  basisPoints
  profit
  estimated
}
    `, {"fragmentName":"StressedHolding"}) as unknown as TypedDocumentString<StressedHoldingFragment, unknown>;
export const StressOutcomeFragmentDoc = new TypedDocumentString(`
    fragment StressOutcome on StressResult {
  ...Stressed
  explainedShare
  path {
    date
    profit
  }
  holdings {
    ...StressedHolding
  }
  notices {
    ...Notice
  }
}
    fragment Notice on Notice {
  code
  message
}
fragment StressedHolding on StressedHolding {
  symbol
  currency
  exposure
  change
  basisPoints
  profit
  estimated
}
fragment Stressed on StressResult {
  from
  to
  profit
  profitShare
  estimated
  worstPoint {
    date
    profit
  }
}`, {"fragmentName":"StressOutcome"}) as unknown as TypedDocumentString<StressOutcomeFragment, unknown>;
export const TestedModelFragmentDoc = new TypedDocumentString(`
    fragment TestedModel on BacktestResult {
  label
  model: modelSpec
  refitEvery
  tail
}
    `, {"fragmentName":"TestedModel"}) as unknown as TypedDocumentString<TestedModelFragment, unknown>;
export const SeriesFragmentDoc = new TypedDocumentString(`
    fragment Series on Index {
  symbol
  name
  kind
  frequency
  currency
  simulated
  firstDate
  lastDate
  observations
  exchange {
    code
  }
}
    `, {"fragmentName":"Series"}) as unknown as TypedDocumentString<SeriesFragment, unknown>;
export const RunBacktestDocument = new TypedDocumentString(`
    mutation RunBacktest($input: RunBacktestInput!) {
  job: runBacktest(input: $input) {
    id
  }
}
    `) as unknown as TypedDocumentString<RunBacktestMutation, RunBacktestMutationVariables>;
export const RunStudyDocument = new TypedDocumentString(`
    mutation RunStudy($input: RunBacktestStudyInput!) {
  job: runBacktestStudy(input: $input) {
    id
  }
}
    `) as unknown as TypedDocumentString<RunStudyMutation, RunStudyMutationVariables>;
export const RunPortfolioBacktestDocument = new TypedDocumentString(`
    mutation RunPortfolioBacktest($input: RunPortfolioBacktestInput!) {
  job: runPortfolioBacktest(input: $input) {
    id
  }
}
    `) as unknown as TypedDocumentString<RunPortfolioBacktestMutation, RunPortfolioBacktestMutationVariables>;
export const RunNetworkBacktestDocument = new TypedDocumentString(`
    mutation RunNetworkBacktest($input: RunNetworkBacktestInput!) {
  job: runNetworkBacktest(input: $input) {
    id
  }
}
    `) as unknown as TypedDocumentString<RunNetworkBacktestMutation, RunNetworkBacktestMutationVariables>;
export const BacktestSummaryDocument = new TypedDocumentString(`
    query BacktestSummary($id: ID!) {
  backtest(id: $id) {
    index {
      symbol
      simulated
    }
    frequency
    testFrom
    testTo
    horizons
    confidences
    labels
    notices {
      ...ModelNotice
    }
  }
}
    fragment ModelNotice on BacktestNotice {
  label
  code
  message
  count
}`) as unknown as TypedDocumentString<BacktestSummaryQuery, BacktestSummaryQueryVariables>;
export const BacktestVerdictDocument = new TypedDocumentString(`
    query BacktestVerdict($id: ID!, $horizon: Int) {
  backtest(id: $id) {
    verdict(horizon: $horizon) {
      ...Judged
    }
  }
}
    fragment Breaches on Coverage {
  confidence
  violations
  expectedViolations
  trafficLight {
    zone
    violations
    days
  }
}
fragment Judged on Verdict {
  summary
  loss
  recommended {
    label
  }
  notices {
    ...Notice
  }
  leaderboard {
    rank
    label
    loss
    inConfidenceSet
    confidenceSetPValue
    summary
    failedTests {
      test
      confidence
    }
    result {
      coverages {
        ...Breaches
      }
    }
  }
}
fragment Notice on Notice {
  code
  message
}`) as unknown as TypedDocumentString<BacktestVerdictQuery, BacktestVerdictQueryVariables>;
export const BacktestCoverageDocument = new TypedDocumentString(`
    query BacktestCoverage($id: ID!, $label: String!, $horizon: Int!, $confidence: Float!) {
  backtest(id: $id) {
    results(label: $label, horizon: $horizon) {
      coverage(confidence: $confidence) {
        ...Covered
      }
    }
  }
}
    fragment Covered on Coverage {
  summary
  dates
  returns
  valueAtRisk
  expectedShortfall
  violationIndices
  failedTests
  notices {
    ...Notice
  }
  kupiec {
    ...Test
  }
  independence {
    ...Test
  }
  conditionalCoverage {
    ...Test
  }
  dynamicQuantile {
    ...Test
  }
  duration {
    ...Test
  }
  mcNeilFrey {
    ...Test
  }
  acerbiSzekely {
    ...Test
  }
}
fragment Notice on Notice {
  code
  message
}
fragment Test on TestResult {
  statistic
  pValue
}`) as unknown as TypedDocumentString<BacktestCoverageQuery, BacktestCoverageQueryVariables>;
export const StudySummaryDocument = new TypedDocumentString(`
    query StudySummary($id: ID!) {
  backtestStudy(id: $id) {
    horizons
    confidences
    labels
    notices {
      ...Notice
    }
    series {
      index {
        symbol
        simulated
      }
      frequency
      testFrom
      testTo
      notices {
        ...ModelNotice
      }
    }
  }
}
    fragment ModelNotice on BacktestNotice {
  label
  code
  message
  count
}
fragment Notice on Notice {
  code
  message
}`) as unknown as TypedDocumentString<StudySummaryQuery, StudySummaryQueryVariables>;
export const StudyStandingsDocument = new TypedDocumentString(`
    query StudyStandings($id: ID!, $horizon: Int) {
  backtestStudy(id: $id) {
    leaderboard(horizon: $horizon) {
      label
      meanRank
      wins
      inclusionRate
      passRates {
        test
        confidence
        passed
        tested
      }
    }
    comparisons(horizon: $horizon) {
      label
      against
      better
      worse
    }
    series {
      symbol
      verdict(horizon: $horizon) {
        recommended {
          label
        }
        leaderboard {
          label
          rank
        }
      }
    }
  }
}
    `) as unknown as TypedDocumentString<StudyStandingsQuery, StudyStandingsQueryVariables>;
export const StudyVerdictDocument = new TypedDocumentString(`
    query StudyVerdict($id: ID!, $symbol: String, $horizon: Int) {
  backtestStudy(id: $id) {
    series(symbol: $symbol) {
      verdict(horizon: $horizon) {
        ...Judged
      }
    }
  }
}
    fragment Breaches on Coverage {
  confidence
  violations
  expectedViolations
  trafficLight {
    zone
    violations
    days
  }
}
fragment Judged on Verdict {
  summary
  loss
  recommended {
    label
  }
  notices {
    ...Notice
  }
  leaderboard {
    rank
    label
    loss
    inConfidenceSet
    confidenceSetPValue
    summary
    failedTests {
      test
      confidence
    }
    result {
      coverages {
        ...Breaches
      }
    }
  }
}
fragment Notice on Notice {
  code
  message
}`) as unknown as TypedDocumentString<StudyVerdictQuery, StudyVerdictQueryVariables>;
export const StudyCoverageDocument = new TypedDocumentString(`
    query StudyCoverage($id: ID!, $symbol: String, $label: String!, $horizon: Int!, $confidence: Float!) {
  backtestStudy(id: $id) {
    series(symbol: $symbol) {
      results(label: $label, horizon: $horizon) {
        coverage(confidence: $confidence) {
          ...Covered
        }
      }
    }
  }
}
    fragment Covered on Coverage {
  summary
  dates
  returns
  valueAtRisk
  expectedShortfall
  violationIndices
  failedTests
  notices {
    ...Notice
  }
  kupiec {
    ...Test
  }
  independence {
    ...Test
  }
  conditionalCoverage {
    ...Test
  }
  dynamicQuantile {
    ...Test
  }
  duration {
    ...Test
  }
  mcNeilFrey {
    ...Test
  }
  acerbiSzekely {
    ...Test
  }
}
fragment Notice on Notice {
  code
  message
}
fragment Test on TestResult {
  statistic
  pValue
}`) as unknown as TypedDocumentString<StudyCoverageQuery, StudyCoverageQueryVariables>;
export const PortfolioBacktestSummaryDocument = new TypedDocumentString(`
    query PortfolioBacktestSummary($id: ID!) {
  portfolioBacktest(id: $id) {
    portfolioName
    currency
    testFrom
    testTo
    horizon
    confidences
    results {
      label
    }
    notices {
      ...Notice
    }
  }
}
    fragment Notice on Notice {
  code
  message
}`) as unknown as TypedDocumentString<PortfolioBacktestSummaryQuery, PortfolioBacktestSummaryQueryVariables>;
export const PortfolioVerdictDocument = new TypedDocumentString(`
    query PortfolioVerdict($id: ID!) {
  portfolioBacktest(id: $id) {
    verdict {
      summary
      loss
      recommended {
        label
      }
      notices {
        ...Notice
      }
      leaderboard {
        rank
        label
        loss
        inConfidenceSet
        confidenceSetPValue
        summary
        failedTests {
          test
          confidence
        }
        result {
          coverages {
            ...Breaches
          }
        }
      }
    }
  }
}
    fragment Breaches on Coverage {
  confidence
  violations
  expectedViolations
  trafficLight {
    zone
    violations
    days
  }
}
fragment Notice on Notice {
  code
  message
}`) as unknown as TypedDocumentString<PortfolioVerdictQuery, PortfolioVerdictQueryVariables>;
export const PortfolioCoverageDocument = new TypedDocumentString(`
    query PortfolioCoverage($id: ID!, $confidence: Float!) {
  portfolioBacktest(id: $id) {
    results {
      label
      coverage(confidence: $confidence) {
        ...Covered
      }
    }
  }
}
    fragment Covered on Coverage {
  summary
  dates
  returns
  valueAtRisk
  expectedShortfall
  violationIndices
  failedTests
  notices {
    ...Notice
  }
  kupiec {
    ...Test
  }
  independence {
    ...Test
  }
  conditionalCoverage {
    ...Test
  }
  dynamicQuantile {
    ...Test
  }
  duration {
    ...Test
  }
  mcNeilFrey {
    ...Test
  }
  acerbiSzekely {
    ...Test
  }
}
fragment Notice on Notice {
  code
  message
}
fragment Test on TestResult {
  statistic
  pValue
}`) as unknown as TypedDocumentString<PortfolioCoverageQuery, PortfolioCoverageQueryVariables>;
export const NetworkBacktestScoresDocument = new TypedDocumentString(`
    query NetworkBacktestScores($id: ID!) {
  networkBacktest(id: $id) {
    window
    refitEvery
    notices {
      ...Notice
    }
    results {
      symbol
      model
      observations
      mse
      mae
      relativeMse
      dieboldMariano {
        ...Test
      }
    }
  }
}
    fragment Notice on Notice {
  code
  message
}
fragment Test on TestResult {
  statistic
  pValue
}`) as unknown as TypedDocumentString<NetworkBacktestScoresQuery, NetworkBacktestScoresQueryVariables>;
export const NetworkBacktestForecastsDocument = new TypedDocumentString(`
    query NetworkBacktestForecasts($id: ID!, $symbol: String!) {
  networkBacktest(id: $id) {
    results(symbol: $symbol) {
      model
      targetDates
      actual
      forecast
    }
  }
}
    `) as unknown as TypedDocumentString<NetworkBacktestForecastsQuery, NetworkBacktestForecastsQueryVariables>;
export const NetworkBacktestTradingDocument = new TypedDocumentString(`
    query NetworkBacktestTrading($id: ID!, $symbol: String!, $costs: TradingCostsInput) {
  networkBacktest(id: $id) {
    results(symbol: $symbol) {
      model
      trading(costs: $costs) {
        dates
        profits
        trades
        winRate
        meanReturn
        notices {
          ...Notice
        }
      }
    }
  }
}
    fragment Notice on Notice {
  code
  message
}`) as unknown as TypedDocumentString<NetworkBacktestTradingQuery, NetworkBacktestTradingQueryVariables>;
export const FitModelDocument = new TypedDocumentString(`
    mutation FitModel($input: FitModelInput!, $wait: Float) {
  job: fitModel(input: $input, wait: $wait) {
    id
    error {
      ...Notice
    }
    fittedModel {
      id
    }
  }
}
    fragment Notice on Notice {
  code
  message
}`) as unknown as TypedDocumentString<FitModelMutation, FitModelMutationVariables>;
export const FitSummaryDocument = new TypedDocumentString(`
    query FitSummary($id: ID!) {
  fittedModel(id: $id) {
    name
    title
    frequency
    firstDate
    lastDate
    observations
    persistence
    halfLife
    notices {
      ...Notice
    }
    parameters {
      name
      estimate
      robustStandardError
      robustPValue
    }
  }
}
    fragment Notice on Notice {
  code
  message
}`) as unknown as TypedDocumentString<FitSummaryQuery, FitSummaryQueryVariables>;
export const FitSettingsDocument = new TypedDocumentString(`
    query FitSettings($id: ID!) {
  fittedModel(id: $id) {
    name
    isDefault
    modelSpec
    input
    index {
      symbol
    }
  }
}
    `) as unknown as TypedDocumentString<FitSettingsQuery, FitSettingsQueryVariables>;
export const FitVolatilityDocument = new TypedDocumentString(`
    query FitVolatility($id: ID!) {
  fittedModel(id: $id) {
    inSample {
      dates
      volatility
    }
  }
}
    `) as unknown as TypedDocumentString<FitVolatilityQuery, FitVolatilityQueryVariables>;
export const FitForecastDocument = new TypedDocumentString(`
    query FitForecast($id: ID!, $horizon: Int!) {
  fittedModel(id: $id) {
    longRunVariance
    forecast(horizon: $horizon) {
      targetDates
      returnVariance
      notices {
        ...Notice
      }
    }
  }
}
    fragment Notice on Notice {
  code
  message
}`) as unknown as TypedDocumentString<FitForecastQuery, FitForecastQueryVariables>;
export const FitRiskDocument = new TypedDocumentString(`
    query FitRisk($id: ID!) {
  fittedModel(id: $id) {
    forecast(horizon: 1) {
      risk(confidence: 0.99) {
        originDate
        volatility
        valueAtRiskShare
        expectedShortfallShare
        notices {
          ...Notice
        }
      }
    }
  }
}
    fragment Notice on Notice {
  code
  message
}`) as unknown as TypedDocumentString<FitRiskQuery, FitRiskQueryVariables>;
export const FitDiagnosticsDocument = new TypedDocumentString(`
    query FitDiagnostics($id: ID!) {
  fittedModel(id: $id) {
    diagnostics {
      distribution
      notices {
        ...Notice
      }
      informationCriteria {
        logLikelihood
        akaike
        bayes
      }
      qqPlot(points: 300) {
        theoretical
        sample
      }
      weightedLjungBox {
        lag
        statistic
        pValue
      }
      weightedLjungBoxSquared {
        lag
        statistic
        pValue
      }
      weightedArchLm {
        lag
        statistic
        pValue
      }
      signBias {
        joint {
          ...Test
        }
      }
      adjustedPearson {
        groups
        statistic
        pValue
      }
    }
  }
}
    fragment Notice on Notice {
  code
  message
}
fragment Test on TestResult {
  statistic
  pValue
}`) as unknown as TypedDocumentString<FitDiagnosticsQuery, FitDiagnosticsQueryVariables>;
export const ModelsDocument = new TypedDocumentString(`
    query Models {
  models {
    name
    isDefault
    settings {
      name
      default
    }
    needs
    host
    simulates
    presets {
      name
      model
    }
  }
}
    `) as unknown as TypedDocumentString<ModelsQuery, ModelsQueryVariables>;
export const JobsDocument = new TypedDocumentString(`
    query Jobs($after: String, $status: [JobStatus!]) {
  jobs(first: 15, after: $after, status: $status) {
    nodes {
      ...JobState
    }
    pageInfo {
      endCursor
      hasNextPage
    }
  }
}
    fragment JobState on Job {
  __typename
  id
  status
  progress
  createdAt
  finishedAt
  revisionCount
  revisions(first: 100) {
    symbol
    simulated
  }
}`) as unknown as TypedDocumentString<JobsQuery, JobsQueryVariables>;
export const WatchJobDocument = new TypedDocumentString(`
    subscription WatchJob($id: ID!) {
  job(id: $id) {
    ...JobState
    input
    error {
      ...Notice
      reason
    }
    waiting {
      ...Notice
    }
    epochs {
      epoch
      epochs
      trainingLoss
      validationLoss
    }
    ... on FitJob {
      fittedModel {
        id
        index {
          symbol
        }
      }
    }
    ... on BacktestJob {
      backtest {
        id
      }
    }
    ... on RollingNetworkJob {
      rollingNetwork {
        id
      }
    }
    ... on PortfolioRiskJob {
      portfolioRisk {
        id
      }
    }
    ... on BacktestStudyJob {
      backtestStudy {
        id
      }
    }
    ... on NetworkJob {
      network {
        id
      }
    }
    ... on NetworkBacktestJob {
      networkBacktest {
        id
      }
    }
    ... on PortfolioBacktestJob {
      portfolioBacktest {
        id
        portfolioName
      }
    }
    ... on PortfolioNetworkJob {
      portfolioNetwork {
        id
        portfolioName
      }
    }
    ... on PanelJob {
      panelCheckpoint {
        id
      }
    }
    ... on SyncJob {
      sync {
        series {
          symbol
          daysAdded
          error {
            ...Notice
          }
          notices {
            ...Notice
          }
        }
      }
    }
    ... on SimulationJob {
      simulation {
        id
      }
    }
  }
}
    fragment Notice on Notice {
  code
  message
}
fragment JobState on Job {
  __typename
  id
  status
  progress
  createdAt
  finishedAt
  revisionCount
  revisions(first: 100) {
    symbol
    simulated
  }
}`) as unknown as TypedDocumentString<WatchJobSubscription, WatchJobSubscriptionVariables>;
export const CancelJobDocument = new TypedDocumentString(`
    mutation CancelJob($id: ID!) {
  cancelJob(id: $id) {
    id
    status
  }
}
    `) as unknown as TypedDocumentString<CancelJobMutation, CancelJobMutationVariables>;
export const RetryJobDocument = new TypedDocumentString(`
    mutation RetryJob($id: ID!) {
  retryJob(id: $id) {
    id
  }
}
    `) as unknown as TypedDocumentString<RetryJobMutation, RetryJobMutationVariables>;
export const RunnersDocument = new TypedDocumentString(`
    query Runners {
  runners {
    nodes {
      id
      name
      connected
      engine
      device
      jobId
      checkpoints
      notices {
        ...Notice
      }
    }
  }
}
    fragment Notice on Notice {
  code
  message
}`) as unknown as TypedDocumentString<RunnersQuery, RunnersQueryVariables>;
export const LimitsDocument = new TypedDocumentString(`
    query Limits($name: String!) {
  portfolio(name: $name) {
    limits(first: 100) {
      nodes {
        id
        name
        description
        measure
        status
        symbol
        amount
        share
        confidence
        horizon
        span
        from
        to
        spread
        staleAfterDays
        tag {
          key
          value
        }
        moves {
          symbol
          change
          basisPoints
        }
        check {
          date
          figure
          threshold
          utilisation
          summary
          staleSeries {
            symbol
            lastDate
          }
        }
      }
    }
  }
}
    `) as unknown as TypedDocumentString<LimitsQuery, LimitsQueryVariables>;
export const OpenAlertsDocument = new TypedDocumentString(`
    query OpenAlerts($name: String!) {
  portfolio(name: $name) {
    alerts(acknowledged: false, first: 100) {
      totalCount
      nodes {
        id
      }
    }
  }
}
    `) as unknown as TypedDocumentString<OpenAlertsQuery, OpenAlertsQueryVariables>;
export const AlertsDocument = new TypedDocumentString(`
    query Alerts($name: String!, $after: String) {
  portfolio(name: $name) {
    alerts(first: 10, after: $after) {
      nodes {
        id
        kind
        message
        createdAt
        endedAt
        acknowledgedAt
        acknowledgedBy
        note
        delivery {
          status
          lastError
        }
      }
      pageInfo {
        endCursor
        hasNextPage
      }
    }
  }
}
    `) as unknown as TypedDocumentString<AlertsQuery, AlertsQueryVariables>;
export const SpansDocument = new TypedDocumentString(`
    query Spans($name: String!) {
  portfolio(name: $name) {
    namedReplays {
      span
      title
    }
  }
}
    `) as unknown as TypedDocumentString<SpansQuery, SpansQueryVariables>;
export const SaveLimitDocument = new TypedDocumentString(`
    mutation SaveLimit($input: SaveLimitInput!) {
  saveLimit(input: $input) {
    id
  }
}
    `) as unknown as TypedDocumentString<SaveLimitMutation, SaveLimitMutationVariables>;
export const DeleteLimitDocument = new TypedDocumentString(`
    mutation DeleteLimit($id: ID!) {
  deleteLimit(id: $id)
}
    `) as unknown as TypedDocumentString<DeleteLimitMutation, DeleteLimitMutationVariables>;
export const AcknowledgeAlertsDocument = new TypedDocumentString(`
    mutation AcknowledgeAlerts($ids: [ID!]!, $note: String) {
  acknowledgeAlerts(ids: $ids, note: $note) {
    id
  }
}
    `) as unknown as TypedDocumentString<AcknowledgeAlertsMutation, AcknowledgeAlertsMutationVariables>;
export const ResendAlertDocument = new TypedDocumentString(`
    mutation ResendAlert($id: ID!) {
  resendAlert(id: $id) {
    id
  }
}
    `) as unknown as TypedDocumentString<ResendAlertMutation, ResendAlertMutationVariables>;
export const BuildNetworkDocument = new TypedDocumentString(`
    mutation BuildNetwork($input: BuildNetworkInput!) {
  job: buildNetwork(input: $input) {
    id
  }
}
    `) as unknown as TypedDocumentString<BuildNetworkMutation, BuildNetworkMutationVariables>;
export const BuildRollingNetworkDocument = new TypedDocumentString(`
    mutation BuildRollingNetwork($input: BuildRollingNetworkInput!) {
  job: buildRollingNetwork(input: $input) {
    id
  }
}
    `) as unknown as TypedDocumentString<BuildRollingNetworkMutation, BuildRollingNetworkMutationVariables>;
export const BuildPortfolioNetworkDocument = new TypedDocumentString(`
    mutation BuildPortfolioNetwork($input: BuildPortfolioNetworkInput!) {
  job: buildPortfolioNetwork(input: $input) {
    id
  }
}
    `) as unknown as TypedDocumentString<BuildPortfolioNetworkMutation, BuildPortfolioNetworkMutationVariables>;
export const OneNetworkDocument = new TypedDocumentString(`
    query OneNetwork($id: ID!, $lag: Int) {
  network(id: $id) {
    ...Graph
    method
    frequency
    bootstrap
    totalInterval {
      ...Interval
    }
    notices {
      ...Notice
    }
  }
}
    fragment Notice on Notice {
  code
  message
}
fragment Interval on NetworkInterval {
  lower
  upper
}
fragment Link on NetworkEdge {
  source
  target
  weight
  lag
}
fragment Graph on NetworkGraph {
  firstDate
  lastDate
  totalConnectedness
  totalUnderIndependence
  nodes {
    symbol
    measure
    toOthers
    fromOthers
    net
    index {
      simulated
    }
    netInterval {
      ...Interval
    }
  }
  centrality {
    symbol
    pageRank
  }
  strongestEdges(count: 40) {
    ...Link
  }
  adjacency(lag: $lag)
}`) as unknown as TypedDocumentString<OneNetworkQuery, OneNetworkQueryVariables>;
export const PortfolioNetworkDocument = new TypedDocumentString(`
    query PortfolioNetwork($id: ID!, $lag: Int) {
  portfolioNetwork(id: $id) {
    ...Graph
    method
    bootstrap
    currency
    horizon
    volatility
    totalInterval {
      ...Interval
    }
    senders {
      symbol
      share
      volatility
    }
    notices {
      ...Notice
    }
  }
}
    fragment Notice on Notice {
  code
  message
}
fragment Interval on NetworkInterval {
  lower
  upper
}
fragment Link on NetworkEdge {
  source
  target
  weight
  lag
}
fragment Graph on NetworkGraph {
  firstDate
  lastDate
  totalConnectedness
  totalUnderIndependence
  nodes {
    symbol
    measure
    toOthers
    fromOthers
    net
    index {
      simulated
    }
    netInterval {
      ...Interval
    }
  }
  centrality {
    symbol
    pageRank
  }
  strongestEdges(count: 40) {
    ...Link
  }
  adjacency(lag: $lag)
}`) as unknown as TypedDocumentString<PortfolioNetworkQuery, PortfolioNetworkQueryVariables>;
export const ShockCostDocument = new TypedDocumentString(`
    query ShockCost($id: ID!, $symbol: String!, $change: Float, $basisPoints: Float) {
  portfolioNetwork(id: $id) {
    shockCost(symbol: $symbol, change: $change, basisPoints: $basisPoints) {
      size
      profit
      profits
      holdings {
        symbol
        profit
      }
    }
  }
}
    `) as unknown as TypedDocumentString<ShockCostQuery, ShockCostQueryVariables>;
export const SignificantEdgesDocument = new TypedDocumentString(`
    query SignificantEdges($id: ID!) {
  network(id: $id) {
    significantEdges {
      ...Link
      qValue
      interval {
        ...Interval
      }
    }
  }
  portfolioNetwork(id: $id) {
    significantEdges {
      ...Link
      qValue
      interval {
        ...Interval
      }
    }
  }
}
    fragment Interval on NetworkInterval {
  lower
  upper
}
fragment Link on NetworkEdge {
  source
  target
  weight
  lag
}`) as unknown as TypedDocumentString<SignificantEdgesQuery, SignificantEdgesQueryVariables>;
export const NetworkBandsDocument = new TypedDocumentString(`
    query NetworkBands($id: ID!, $cycles: [Float!]!) {
  network(id: $id) {
    bands(cycles: $cycles) {
      ...CycleBand
    }
  }
  portfolioNetwork(id: $id) {
    bands(cycles: $cycles) {
      ...CycleBand
    }
  }
}
    fragment Notice on Notice {
  code
  message
}
fragment CycleBand on FrequencyBand {
  shortestCycle
  longestCycle
  totalConnectedness
  totalUnderIndependence
  withinConnectedness
  varianceShare
  adjacency
  notices {
    ...Notice
  }
}`) as unknown as TypedDocumentString<NetworkBandsQuery, NetworkBandsQueryVariables>;
export const NetworkGroupsDocument = new TypedDocumentString(`
    query NetworkGroups($id: ID!, $date: Date, $groups: [NetworkGroupInput!], $portfolio: String, $tag: String) {
  network(id: $id) {
    grouped(groups: $groups, portfolio: $portfolio, tag: $tag) {
      ...Groups
    }
  }
  portfolioNetwork(id: $id) {
    grouped(groups: $groups, portfolio: $portfolio, tag: $tag) {
      ...Groups
    }
  }
  rollingNetwork(id: $id) {
    frame(date: $date) {
      grouped(groups: $groups, portfolio: $portfolio, tag: $tag) {
        ...Groups
      }
    }
  }
}
    fragment Groups on NetworkGroups {
  totalConnectedness
  totalUnderIndependence
  adjacency
  nodes {
    name
    within
    toOthers
    fromOthers
    net
  }
}`) as unknown as TypedDocumentString<NetworkGroupsQuery, NetworkGroupsQueryVariables>;
export const NetworkShockDocument = new TypedDocumentString(`
    query NetworkShock($id: ID!, $symbol: String!) {
  network(id: $id) {
    shock(symbol: $symbol, days: 20) {
      symbol
      response
    }
  }
}
    `) as unknown as TypedDocumentString<NetworkShockQuery, NetworkShockQueryVariables>;
export const OpenForecastsDocument = new TypedDocumentString(`
    query OpenForecasts($id: ID!) {
  network(id: $id) {
    forecasts {
      symbol
      date
      expectedReturn
      volatility
      notices {
        ...Notice
      }
    }
  }
}
    fragment Notice on Notice {
  code
  message
}`) as unknown as TypedDocumentString<OpenForecastsQuery, OpenForecastsQueryVariables>;
export const NetworkHistoryDocument = new TypedDocumentString(`
    query NetworkHistory($id: ID!) {
  rollingNetwork(id: $id) {
    method
    frequency
    window
    dates
    totalConnectedness
    totalUnderIndependence
    nodes {
      symbol
      net
    }
    notices {
      ...Notice
    }
  }
}
    fragment Notice on Notice {
  code
  message
}`) as unknown as TypedDocumentString<NetworkHistoryQuery, NetworkHistoryQueryVariables>;
export const NetworkFrameDocument = new TypedDocumentString(`
    query NetworkFrame($id: ID!, $date: Date, $lag: Int) {
  rollingNetwork(id: $id) {
    frame(date: $date) {
      ...Graph
    }
  }
}
    fragment Interval on NetworkInterval {
  lower
  upper
}
fragment Link on NetworkEdge {
  source
  target
  weight
  lag
}
fragment Graph on NetworkGraph {
  firstDate
  lastDate
  totalConnectedness
  totalUnderIndependence
  nodes {
    symbol
    measure
    toOthers
    fromOthers
    net
    index {
      simulated
    }
    netInterval {
      ...Interval
    }
  }
  centrality {
    symbol
    pageRank
  }
  strongestEdges(count: 40) {
    ...Link
  }
  adjacency(lag: $lag)
}`) as unknown as TypedDocumentString<NetworkFrameQuery, NetworkFrameQueryVariables>;
export const RollingBandsDocument = new TypedDocumentString(`
    query RollingBands($id: ID!, $cycles: [Float!]!) {
  rollingNetwork(id: $id) {
    bands(cycles: $cycles) {
      shortestCycle
      longestCycle
      totalConnectedness
      totalUnderIndependence
      notices {
        ...Notice
      }
    }
  }
}
    fragment Notice on Notice {
  code
  message
}`) as unknown as TypedDocumentString<RollingBandsQuery, RollingBandsQueryVariables>;
export const CheckpointsDocument = new TypedDocumentString(`
    query Checkpoints {
  panelCheckpoints(first: 100) {
    nodes {
      id
      title
      name
      cutOff
      otherMarkets
    }
  }
}
    `) as unknown as TypedDocumentString<CheckpointsQuery, CheckpointsQueryVariables>;
export const CheckpointDocument = new TypedDocumentString(`
    query Checkpoint($id: ID!) {
  panelCheckpoint(id: $id) {
    name
    cutOff
    horizon
    seriesCount
    trainingDays
    validationDays
    validationLoss
    baseValidationLoss
    fellBack
    training {
      trainingLosses
      validationLosses
    }
    leftOut {
      symbol
      reason {
        ...Notice
      }
    }
    notices {
      ...Notice
    }
  }
}
    fragment Notice on Notice {
  code
  message
}`) as unknown as TypedDocumentString<CheckpointQuery, CheckpointQueryVariables>;
export const TrainPanelDocument = new TypedDocumentString(`
    mutation TrainPanel($input: TrainPanelInput!) {
  job: trainPanel(input: $input) {
    id
  }
}
    `) as unknown as TypedDocumentString<TrainPanelMutation, TrainPanelMutationVariables>;
export const PortfoliosDocument = new TypedDocumentString(`
    query Portfolios($search: String) {
  portfolios(first: 100, search: $search, orderBy: SAVED_AT) {
    nodes {
      name
    }
  }
}
    `) as unknown as TypedDocumentString<PortfoliosQuery, PortfoliosQueryVariables>;
export const PortfolioDocument = new TypedDocumentString(`
    query Portfolio($name: String!) {
  portfolio(name: $name) {
    name
    currency
    calendar
    notices {
      ...Notice
    }
    revision {
      number
      effectiveFrom
    }
    positions {
      ...Position
      index {
        simulated
        lastDate
      }
    }
  }
}
    fragment Notice on Notice {
  code
  message
}
fragment Position on Position {
  kind
  symbol
  quantity
  multiplier
  value
  dv01
  currency
  tags {
    key
    value
  }
}`) as unknown as TypedDocumentString<PortfolioQuery, PortfolioQueryVariables>;
export const PortfolioRevisionsDocument = new TypedDocumentString(`
    query PortfolioRevisions($name: String!) {
  portfolio(name: $name) {
    revisions(first: 50) {
      nodes {
        number
        createdAt
        effectiveFrom
        currency
        positionCount
      }
    }
  }
}
    `) as unknown as TypedDocumentString<PortfolioRevisionsQuery, PortfolioRevisionsQueryVariables>;
export const PositionsOfRevisionDocument = new TypedDocumentString(`
    query PositionsOfRevision($name: String!, $revision: Int!) {
  portfolio(name: $name, revision: $revision) {
    currency
    calendar
    positions {
      ...Position
    }
  }
}
    fragment Position on Position {
  kind
  symbol
  quantity
  multiplier
  value
  dv01
  currency
  tags {
    key
    value
  }
}`) as unknown as TypedDocumentString<PositionsOfRevisionQuery, PositionsOfRevisionQueryVariables>;
export const SavePortfolioDocument = new TypedDocumentString(`
    mutation SavePortfolio($input: SavePortfolioInput!) {
  savePortfolio(input: $input) {
    name
  }
}
    `) as unknown as TypedDocumentString<SavePortfolioMutation, SavePortfolioMutationVariables>;
export const RenamePortfolioDocument = new TypedDocumentString(`
    mutation RenamePortfolio($name: String!, $newName: String!) {
  renamePortfolio(name: $name, newName: $newName) {
    name
  }
}
    `) as unknown as TypedDocumentString<RenamePortfolioMutation, RenamePortfolioMutationVariables>;
export const DeletePortfolioDocument = new TypedDocumentString(`
    mutation DeletePortfolio($name: String!) {
  deletePortfolio(name: $name) {
    name
  }
}
    `) as unknown as TypedDocumentString<DeletePortfolioMutation, DeletePortfolioMutationVariables>;
export const PortfolioRiskDocument = new TypedDocumentString(`
    query PortfolioRisk($name: String!, $asOf: Date, $confidence: Float, $horizon: Int, $method: PortfolioMethod, $model: ModelSpec, $tag: String!, $byTag: Boolean!) {
  portfolio(name: $name) {
    risk(
      asOf: $asOf
      confidence: $confidence
      horizon: $horizon
      method: $method
      model: $model
    ) {
      ...Totals
      ...Parts
      worstScenarios(count: 5) {
        date
        profit
      }
    }
  }
}
    fragment Notice on Notice {
  code
  message
}
fragment Totals on PortfolioRisk {
  originDate
  currency
  confidence
  horizon
  method
  value
  valueAtRisk
  valueAtRiskShare
  expectedShortfall
  expectedShortfallShare
  volatility
  notices {
    ...Notice
  }
}
fragment RiskGroup on RiskGroup {
  name
  value
  valueAtRiskContribution
  shareOfValueAtRisk
  expectedShortfallContribution
}
fragment Parts on PortfolioRisk {
  tagKeys
  bySymbol {
    ...RiskGroup
  }
  byCurrency {
    ...RiskGroup
  }
  byTag(key: $tag) @include(if: $byTag) {
    ...RiskGroup
  }
}`) as unknown as TypedDocumentString<PortfolioRiskQuery, PortfolioRiskQueryVariables>;
export const StoredPortfolioRiskDocument = new TypedDocumentString(`
    query StoredPortfolioRisk($id: ID!, $tag: String!, $byTag: Boolean!) {
  portfolioRisk(id: $id) {
    portfolioName
    ...Totals
    ...Parts
  }
}
    fragment Notice on Notice {
  code
  message
}
fragment Totals on PortfolioRisk {
  originDate
  currency
  confidence
  horizon
  method
  value
  valueAtRisk
  valueAtRiskShare
  expectedShortfall
  expectedShortfallShare
  volatility
  notices {
    ...Notice
  }
}
fragment RiskGroup on RiskGroup {
  name
  value
  valueAtRiskContribution
  shareOfValueAtRisk
  expectedShortfallContribution
}
fragment Parts on PortfolioRisk {
  tagKeys
  bySymbol {
    ...RiskGroup
  }
  byCurrency {
    ...RiskGroup
  }
  byTag(key: $tag) @include(if: $byTag) {
    ...RiskGroup
  }
}`) as unknown as TypedDocumentString<StoredPortfolioRiskQuery, StoredPortfolioRiskQueryVariables>;
export const RiskChangeDocument = new TypedDocumentString(`
    query RiskChange($name: String!, $asOf: Date, $confidence: Float) {
  portfolio(name: $name) {
    riskChange(asOf: $asOf, confidence: $confidence) {
      before {
        originDate
      }
      now {
        profit
        exceeded
        valueAtRisk
        change {
          previous
          positions
          volatility
          rest
          total
        }
      }
    }
  }
}
    `) as unknown as TypedDocumentString<RiskChangeQuery, RiskChangeQueryVariables>;
export const TradedRiskDocument = new TypedDocumentString(`
    query TradedRisk($name: String!, $asOf: Date, $confidence: Float, $horizon: Int, $method: PortfolioMethod, $model: ModelSpec, $trades: [PositionInput!]) {
  portfolio(name: $name) {
    risk(
      asOf: $asOf
      confidence: $confidence
      horizon: $horizon
      method: $method
      model: $model
      trades: $trades
    ) {
      ...Totals
      bySymbol {
        ...RiskGroup
      }
    }
  }
}
    fragment Notice on Notice {
  code
  message
}
fragment Totals on PortfolioRisk {
  originDate
  currency
  confidence
  horizon
  method
  value
  valueAtRisk
  valueAtRiskShare
  expectedShortfall
  expectedShortfallShare
  volatility
  notices {
    ...Notice
  }
}
fragment RiskGroup on RiskGroup {
  name
  value
  valueAtRiskContribution
  shareOfValueAtRisk
  expectedShortfallContribution
}`) as unknown as TypedDocumentString<TradedRiskQuery, TradedRiskQueryVariables>;
export const HedgeDocument = new TypedDocumentString(`
    query Hedge($name: String!, $asOf: Date, $confidence: Float, $horizon: Int, $method: PortfolioMethod, $model: ModelSpec, $trades: [PositionInput!], $symbol: String!, $minimise: RiskMeasure, $multiplier: Float) {
  portfolio(name: $name) {
    hedge(
      asOf: $asOf
      confidence: $confidence
      horizon: $horizon
      method: $method
      model: $model
      trades: $trades
      symbol: $symbol
      minimise: $minimise
      multiplier: $multiplier
    ) {
      symbol
      quantity
      multiplier
      value
      dv01
    }
  }
}
    `) as unknown as TypedDocumentString<HedgeQuery, HedgeQueryVariables>;
export const BenchmarkDocument = new TypedDocumentString(`
    query Benchmark($name: String!, $asOf: Date, $method: PortfolioMethod, $model: ModelSpec, $symbol: String!) {
  portfolio(name: $name) {
    benchmark(asOf: $asOf, method: $method, model: $model, symbol: $symbol) {
      beta
      correlation
      equivalentValue
      trackingError
      notices {
        ...Notice
      }
    }
  }
}
    fragment Notice on Notice {
  code
  message
}`) as unknown as TypedDocumentString<BenchmarkQuery, BenchmarkQueryVariables>;
export const MarginalShortfallDocument = new TypedDocumentString(`
    query MarginalShortfall($name: String!, $asOf: Date, $symbol: String!) {
  portfolio(name: $name) {
    marginalExpectedShortfall(asOf: $asOf, market: $symbol, confidence: 0.95) {
      loss
    }
  }
}
    `) as unknown as TypedDocumentString<MarginalShortfallQuery, MarginalShortfallQueryVariables>;
export const NamedReplaysDocument = new TypedDocumentString(`
    query NamedReplays($name: String!, $asOf: Date, $proxies: [String!]) {
  portfolio(name: $name) {
    namedReplays(asOf: $asOf, proxies: $proxies) {
      span
      title
      from
      to
      refusal {
        ...Notice
      }
      result {
        ...Stressed
      }
    }
  }
}
    fragment Notice on Notice {
  code
  message
}
fragment Stressed on StressResult {
  from
  to
  profit
  profitShare
  estimated
  worstPoint {
    date
    profit
  }
}`) as unknown as TypedDocumentString<NamedReplaysQuery, NamedReplaysQueryVariables>;
export const WorstPeriodsDocument = new TypedDocumentString(`
    query WorstPeriods($name: String!, $asOf: Date, $proxies: [String!]) {
  portfolio(name: $name) {
    worstPeriods(asOf: $asOf, proxies: $proxies) {
      from
      to
      confidence
      day {
        ...Stressed
      }
      tenDays {
        ...Stressed
      }
      year {
        ...Stressed
      }
      inWildestYear {
        estimated
        from
        to
        valueAtRisk
        expectedShortfall
      }
      notices {
        ...Notice
      }
    }
  }
}
    fragment Notice on Notice {
  code
  message
}
fragment Stressed on StressResult {
  from
  to
  profit
  profitShare
  estimated
  worstPoint {
    date
    profit
  }
}`) as unknown as TypedDocumentString<WorstPeriodsQuery, WorstPeriodsQueryVariables>;
export const ReplayDocument = new TypedDocumentString(`
    query Replay($name: String!, $asOf: Date, $proxies: [String!], $from: Date!, $to: Date!) {
  portfolio(name: $name) {
    replay(asOf: $asOf, proxies: $proxies, from: $from, to: $to) {
      ...StressOutcome
    }
  }
}
    fragment Notice on Notice {
  code
  message
}
fragment StressedHolding on StressedHolding {
  symbol
  currency
  exposure
  change
  basisPoints
  profit
  estimated
}
fragment Stressed on StressResult {
  from
  to
  profit
  profitShare
  estimated
  worstPoint {
    date
    profit
  }
}
fragment StressOutcome on StressResult {
  ...Stressed
  explainedShare
  path {
    date
    profit
  }
  holdings {
    ...StressedHolding
  }
  notices {
    ...Notice
  }
}`) as unknown as TypedDocumentString<ReplayQuery, ReplayQueryVariables>;
export const ShockDocument = new TypedDocumentString(`
    query Shock($name: String!, $asOf: Date, $moves: [MoveInput!]!, $spread: Boolean) {
  portfolio(name: $name) {
    shock(asOf: $asOf, moves: $moves, spread: $spread) {
      ...StressOutcome
    }
  }
}
    fragment Notice on Notice {
  code
  message
}
fragment StressedHolding on StressedHolding {
  symbol
  currency
  exposure
  change
  basisPoints
  profit
  estimated
}
fragment Stressed on StressResult {
  from
  to
  profit
  profitShare
  estimated
  worstPoint {
    date
    profit
  }
}
fragment StressOutcome on StressResult {
  ...Stressed
  explainedShare
  path {
    date
    profit
  }
  holdings {
    ...StressedHolding
  }
  notices {
    ...Notice
  }
}`) as unknown as TypedDocumentString<ShockQuery, ShockQueryVariables>;
export const PortfolioHistoryDocument = new TypedDocumentString(`
    query PortfolioHistory($name: String!, $from: Date, $to: Date, $confidence: Float) {
  portfolio(name: $name) {
    history(from: $from, to: $to, confidence: $confidence) {
      notices {
        ...Notice
      }
      days {
        date
        revision
        value
        profit
        valueAtRisk
        expectedShortfall
        exceeded
        change {
          previous
        }
      }
    }
  }
}
    fragment Notice on Notice {
  code
  message
}`) as unknown as TypedDocumentString<PortfolioHistoryQuery, PortfolioHistoryQueryVariables>;
export const RecentResultsDocument = new TypedDocumentString(`
    query RecentResults($types: [String!], $first: Int) {
  results(types: $types, first: $first) {
    nodes {
      __typename
      id
      title
      createdAt
      input
      revisions {
        symbol
        simulated
      }
    }
  }
}
    `) as unknown as TypedDocumentString<RecentResultsQuery, RecentResultsQueryVariables>;
export const StoredDocument = new TypedDocumentString(`
    query Stored($id: ID!) {
  node(id: $id) {
    __typename
    ... on StoredResult {
      title
      createdAt
      deleted
      input
      revisions {
        symbol
        simulated
      }
    }
  }
}
    `) as unknown as TypedDocumentString<StoredQuery, StoredQueryVariables>;
export const JobInputDocument = new TypedDocumentString(`
    query JobInput($id: ID!) {
  job(id: $id) {
    __typename
    input
  }
}
    `) as unknown as TypedDocumentString<JobInputQuery, JobInputQueryVariables>;
export const OlderSettingsDocument = new TypedDocumentString(`
    query OlderSettings($id: ID!) {
  backtest(id: $id) {
    symbol
    testFrom
    to: testTo
    horizons
    confidences
    target
    window
    riskBasis
    models: results {
      ...TestedModel
    }
  }
  backtestStudy(id: $id) {
    horizons
    confidences
    target
    window
    riskBasis
    series {
      testFrom
      models: results {
        ...TestedModel
      }
    }
  }
  network(id: $id) {
    method
    from: firstDate
    to: lastDate
  }
  rollingNetwork(id: $id) {
    method
    window
    step
  }
  networkBacktest(id: $id) {
    window
    refitEvery
    results {
      model
      targetDates
    }
  }
  simulation(id: $id) {
    horizon
    paths
    jumps
    seed
    stress {
      shock
      volatility
    }
    fittedModel {
      id
    }
  }
}
    fragment TestedModel on BacktestResult {
  label
  model: modelSpec
  refitEvery
  tail
}`) as unknown as TypedDocumentString<OlderSettingsQuery, OlderSettingsQueryVariables>;
export const NameResultDocument = new TypedDocumentString(`
    mutation NameResult($id: ID!, $title: String) {
  nameResult(id: $id, title: $title) {
    id
  }
}
    `) as unknown as TypedDocumentString<NameResultMutation, NameResultMutationVariables>;
export const DeleteResultDocument = new TypedDocumentString(`
    mutation DeleteResult($id: ID!) {
  deleteResult(id: $id) {
    id
  }
}
    `) as unknown as TypedDocumentString<DeleteResultMutation, DeleteResultMutationVariables>;
export const SimulateDocument = new TypedDocumentString(`
    mutation Simulate($input: SimulateInput!) {
  job: simulate(input: $input) {
    id
  }
}
    `) as unknown as TypedDocumentString<SimulateMutation, SimulateMutationVariables>;
export const FanDocument = new TypedDocumentString(`
    query Fan($id: ID!) {
  simulation(id: $id) {
    originDate
    startPrice
    frequency
    horizon
    paths
    jumps
    stress {
      shock
    }
    dates
    p01: band(probability: 0.01)
    p05: band(probability: 0.05)
    p25: band(probability: 0.25)
    p50: band(probability: 0.5)
    p75: band(probability: 0.75)
    p95: band(probability: 0.95)
    p99: band(probability: 0.99)
    pricePaths(first: 3)
    risk(confidence: 0.99) {
      valueAtRiskShare
      valueAtRiskStandardError
      expectedShortfallShare
      expectedShortfallStandardError
    }
    maxDrawdown(probability: 0.95) {
      estimate
    }
    fittedModel {
      name
    }
    revisions {
      symbol
      simulated
    }
    notices {
      ...Notice
    }
  }
}
    fragment Notice on Notice {
  code
  message
}`) as unknown as TypedDocumentString<FanQuery, FanQueryVariables>;
export const PricesBeforeDocument = new TypedDocumentString(`
    query PricesBefore($symbol: String!, $from: Date!, $to: Date!) {
  index(symbol: $symbol) {
    history(from: $from, to: $to) {
      dates
      close
    }
  }
}
    `) as unknown as TypedDocumentString<PricesBeforeQuery, PricesBeforeQueryVariables>;
export const SeriesPageDocument = new TypedDocumentString(`
    query SeriesPage($after: String) {
  indices(after: $after) {
    nodes {
      ...Series
    }
    pageInfo {
      endCursor
      hasNextPage
    }
  }
}
    fragment Series on Index {
  symbol
  name
  kind
  frequency
  currency
  simulated
  firstDate
  lastDate
  observations
  exchange {
    code
  }
}`) as unknown as TypedDocumentString<SeriesPageQuery, SeriesPageQueryVariables>;
export const OverviewPageDocument = new TypedDocumentString(`
    query OverviewPage($first: Int, $after: String, $search: String, $simulated: Boolean, $orderBy: IndexOrder, $direction: SortDirection) {
  indices(
    first: $first
    after: $after
    search: $search
    simulated: $simulated
    orderBy: $orderBy
    direction: $direction
    wait: 1
  ) {
    totalCount
    pendingRisks
    nodes {
      ...Series
    }
    pageInfo {
      endCursor
      hasNextPage
    }
  }
}
    fragment Series on Index {
  symbol
  name
  kind
  frequency
  currency
  simulated
  firstDate
  lastDate
  observations
  exchange {
    code
  }
}`) as unknown as TypedDocumentString<OverviewPageQuery, OverviewPageQueryVariables>;
export const NewestSeriesDocument = new TypedDocumentString(`
    query NewestSeries {
  indices(first: 1, simulated: false, orderBy: LAST_DATE, direction: DESC) {
    nodes {
      lastDate
      frequency
    }
  }
}
    `) as unknown as TypedDocumentString<NewestSeriesQuery, NewestSeriesQueryVariables>;
export const OverviewRowDocument = new TypedDocumentString(`
    query OverviewRow($symbol: String!, $from: Date) {
  recent: index(symbol: $symbol) {
    history(from: $from) {
      dates
      close
      logReturn
    }
  }
  tomorrow: index(symbol: $symbol) {
    latestRisk {
      change
    }
    risk(confidence: 0.99) {
      valueAtRisk
      expectedShortfall
      volatility
      valueAtRiskShare
      expectedShortfallShare
      notices {
        ...Notice
      }
    }
  }
}
    fragment Notice on Notice {
  code
  message
}`) as unknown as TypedDocumentString<OverviewRowQuery, OverviewRowQueryVariables>;
export const TrafficLightDocument = new TypedDocumentString(`
    query TrafficLight($symbol: String!) {
  index(symbol: $symbol) {
    trafficLight {
      zone
      violations
      days
    }
  }
}
    `) as unknown as TypedDocumentString<TrafficLightQuery, TrafficLightQueryVariables>;
export const IndexSummaryDocument = new TypedDocumentString(`
    query IndexSummary($symbol: String!) {
  index(symbol: $symbol) {
    ...Series
    revision {
      number
    }
    notices {
      ...Notice
    }
    fittedModels(first: 25) {
      nodes {
        id
        name
        isDefault
        firstDate
        observations
        lastDate
        revisions {
          symbol
          number
        }
      }
    }
  }
}
    fragment Notice on Notice {
  code
  message
}
fragment Series on Index {
  symbol
  name
  kind
  frequency
  currency
  simulated
  firstDate
  lastDate
  observations
  exchange {
    code
  }
}`) as unknown as TypedDocumentString<IndexSummaryQuery, IndexSummaryQueryVariables>;
export const IndexHistoryDocument = new TypedDocumentString(`
    query IndexHistory($symbol: String!, $from: Date, $to: Date) {
  index(symbol: $symbol) {
    history(from: $from, to: $to) {
      dates
      close
      logReturn
    }
  }
}
    `) as unknown as TypedDocumentString<IndexHistoryQuery, IndexHistoryQueryVariables>;
export const ImportSeriesDocument = new TypedDocumentString(`
    mutation ImportSeries($input: ImportSeriesInput!) {
  importSeries(input: $input) {
    rowsRead
    rowsKept
    changed
    notices {
      ...Notice
    }
    changes {
      symbol
      daysBefore
    }
    indices {
      ...Series
      revision {
        number
      }
    }
  }
}
    fragment Notice on Notice {
  code
  message
}
fragment Series on Index {
  symbol
  name
  kind
  frequency
  currency
  simulated
  firstDate
  lastDate
  observations
  exchange {
    code
  }
}`) as unknown as TypedDocumentString<ImportSeriesMutation, ImportSeriesMutationVariables>;
export const PreviewImportDocument = new TypedDocumentString(`
    mutation PreviewImport($input: ImportSeriesInput!) {
  importSeries(input: $input) {
    changes {
      symbol
      summary
      rewritesHistory
    }
  }
}
    `) as unknown as TypedDocumentString<PreviewImportMutation, PreviewImportMutationVariables>;
export const IndexRiskDocument = new TypedDocumentString(`
    query IndexRisk($symbol: String!, $confidence: Float, $horizon: Int, $from: Date, $asOf: Date, $tail: TailMethod) {
  index(symbol: $symbol) {
    risk(
      confidence: $confidence
      horizon: $horizon
      from: $from
      asOf: $asOf
      tail: $tail
    ) {
      originDate
      model
      frequency
      valueAtRisk
      expectedShortfall
      rise {
        valueAtRisk
        expectedShortfall
      }
      confidence
      horizon
      volatility
      valueAtRiskShare
      expectedShortfallShare
      notices {
        ...Notice
      }
    }
  }
}
    fragment Notice on Notice {
  code
  message
}`) as unknown as TypedDocumentString<IndexRiskQuery, IndexRiskQueryVariables>;
export const ComovementDocument = new TypedDocumentString(`
    query Comovement($symbol: String!, $benchmark: String!, $to: Date) {
  index(symbol: $symbol) {
    comovement(benchmark: $benchmark, to: $to) {
      dates
      beta
      correlation
      next {
        beta
        correlation
      }
      notices {
        ...Notice
      }
    }
  }
}
    fragment Notice on Notice {
  code
  message
}`) as unknown as TypedDocumentString<ComovementQuery, ComovementQueryVariables>;
export const SeriesSettingsDocument = new TypedDocumentString(`
    query SeriesSettings($symbol: String!) {
  index(symbol: $symbol) {
    name
    kind
    currency
    currencyPair
    exchange {
      code
    }
    impliedVolatility {
      symbol
    }
  }
}
    `) as unknown as TypedDocumentString<SeriesSettingsQuery, SeriesSettingsQueryVariables>;
export const SeriesRevisionsDocument = new TypedDocumentString(`
    query SeriesRevisions($symbol: String!) {
  index(symbol: $symbol) {
    revision {
      number
    }
    revisions(first: 50) {
      nodes {
        number
        createdAt
        lastDate
        observations
      }
    }
  }
}
    `) as unknown as TypedDocumentString<SeriesRevisionsQuery, SeriesRevisionsQueryVariables>;
export const UpdateSeriesDocument = new TypedDocumentString(`
    mutation UpdateSeries($input: UpdateIndexInput!) {
  updateIndex(input: $input) {
    symbol
  }
}
    `) as unknown as TypedDocumentString<UpdateSeriesMutation, UpdateSeriesMutationVariables>;
export const DeleteSeriesDocument = new TypedDocumentString(`
    mutation DeleteSeries($symbol: String!, $force: Boolean) {
  deleteIndex(symbol: $symbol, force: $force) {
    symbol
  }
}
    `) as unknown as TypedDocumentString<DeleteSeriesMutation, DeleteSeriesMutationVariables>;