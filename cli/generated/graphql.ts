// Written by `npm run schema`.
import type { DocumentTypeDecoration } from '@graphql-typed-document-node/core';
export type InputMaybe<T> = T | null | undefined;
export type Exact<T extends { [key: string]: unknown }> = { [K in keyof T]: T[K] };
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

export type CombinationSpec = {
  holdOut?: InputMaybe<Scalars['Int']['input']>;
  members: Array<ModelSpec>;
  weighting?: InputMaybe<CombinationWeighting>;
};

export type CombinationWeighting =
  | 'EQUAL'
  | 'INVERSE_MSE'
  | 'LEAST_LOSS';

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

export type NetworkSpec =
  { dieboldYilmaz: DieboldYilmazSpec; narGarch?: never; timeVarying?: never; }
  |  /** Who moves whose return before it opens. */
  { dieboldYilmaz?: never; narGarch: NarGarchSpec; timeVarying?: never; }
  |  /** The same without a moving window, for `buildRollingNetwork`: the first `window` days train the prior, and frames follow them. */
  { dieboldYilmaz?: never; narGarch?: never; timeVarying: TimeVaryingSpec; };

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

export type KeyFragment = { id: string, name: string, scope: Scope, createdAt: string, revokedAt: string | null };

export type CreateKeyMutationVariables = Exact<{
  name: Scalars['String']['input'];
  scope: Scope;
}>;


export type CreateKeyMutation = { made: { secret: string, key: { id: string } } };

export type KeysQueryVariables = Exact<{
  after?: InputMaybe<Scalars['String']['input']>;
}>;


export type KeysQuery = { page: { nodes: Array<{ id: string, name: string, scope: Scope, createdAt: string, revokedAt: string | null }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } };

export type RevokeKeyMutationVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type RevokeKeyMutation = { key: { id: string, name: string, scope: Scope, createdAt: string, revokedAt: string | null } };

export type PruneMutationVariables = Exact<{
  olderThanDays: Scalars['Int']['input'];
  results?: InputMaybe<Scalars['Boolean']['input']>;
  revisions?: InputMaybe<Scalars['Boolean']['input']>;
}>;


export type PruneMutation = { prune: { jobs: number, results: number, revisions: number, alerts: number } };

export type WalkNoticeFragment = { label: string, code: string, message: string, count: number };

export type HeadingQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type HeadingQuery = { backtest: { id: string, symbol: string, frequency: Frequency, target: Target, testFrom: string, testTo: string, confidences: Array<number>, notices: Array<{ label: string, code: string, message: string, count: number }> } | null };

export type VerdictQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  horizon?: InputMaybe<Scalars['Int']['input']>;
  loss?: InputMaybe<Loss>;
  riskLoss?: InputMaybe<RiskLoss>;
}>;


export type VerdictQuery = { backtest: { verdict: { horizon: number, loss: Loss | null, riskLoss: RiskLoss | null, summary: string, recommended: { label: string } | null, leaderboard: Array<{ rank: number, label: string, loss: number | null, inConfidenceSet: boolean, confidenceSetPValue: number | null, summary: string, failedTests: Array<{ test: RiskTest, confidence: number, pValue: number }>, result: { name: string, failedRefits: number, coverages: Array<{ confidence: number, violations: number, expectedViolations: number, trafficLight: { zone: TrafficLightZone } }> } }> } } | null };

export type DailyQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type DailyQuery = { backtest: { results: Array<{ label: string, horizon: number, originDates: Array<string>, targetDates: Array<string>, forecast: Array<number>, actual: Array<number>, returns: Array<number> | null, coverages: Array<{ confidence: number, valueAtRisk: Array<number>, expectedShortfall: Array<number> | null }> }> } | null };

export type StudyHeadingQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type StudyHeadingQuery = { backtestStudy: { id: string, target: Target, series: Array<{ symbol: string, frequency: Frequency, testFrom: string, testTo: string, notices: Array<{ label: string, code: string, message: string, count: number }> }> } | null };

export type StudyQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  horizon?: InputMaybe<Scalars['Int']['input']>;
  loss?: InputMaybe<Loss>;
  riskLoss?: InputMaybe<RiskLoss>;
}>;


export type StudyQuery = { backtestStudy: { leaderboard: Array<{ label: string, meanLoss: number | null, meanRank: number, wins: number, inclusionRate: number, passRates: Array<{ confidence: number, test: RiskTest, tested: number, passed: number }> }> } | null };

export type VariancesQueryVariables = Exact<{
  symbol: Scalars['String']['input'];
  to: Scalars['Date']['input'];
}>;


export type VariancesQuery = { index: { symbol: string, simulated: boolean, history: { dates: Array<string>, realizedVariance: Array<number | null> | null, logReturn: Array<number | null> | null, high: Array<number | null> | null, low: Array<number | null> | null } } | null };

export type WatchJobSubscriptionVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type WatchJobSubscription = { job:
    | { status: JobStatus, progress: number, error: { code: string, reason: string | null, message: string } | null, waiting: { message: string } | null }
    | { status: JobStatus, progress: number, error: { code: string, reason: string | null, message: string } | null, waiting: { message: string } | null }
    | { status: JobStatus, progress: number, error: { code: string, reason: string | null, message: string } | null, waiting: { message: string } | null }
    | { status: JobStatus, progress: number, error: { code: string, reason: string | null, message: string } | null, waiting: { message: string } | null }
    | { status: JobStatus, progress: number, error: { code: string, reason: string | null, message: string } | null, waiting: { message: string } | null }
    | { status: JobStatus, progress: number, error: { code: string, reason: string | null, message: string } | null, waiting: { message: string } | null }
    | { status: JobStatus, progress: number, error: { code: string, reason: string | null, message: string } | null, waiting: { message: string } | null }
    | { status: JobStatus, progress: number, error: { code: string, reason: string | null, message: string } | null, waiting: { message: string } | null }
    | { status: JobStatus, progress: number, error: { code: string, reason: string | null, message: string } | null, waiting: { message: string } | null }
    | { status: JobStatus, progress: number, error: { code: string, reason: string | null, message: string } | null, waiting: { message: string } | null }
    | { status: JobStatus, progress: number, error: { code: string, reason: string | null, message: string } | null, waiting: { message: string } | null }
    | { status: JobStatus, progress: number, error: { code: string, reason: string | null, message: string } | null, waiting: { message: string } | null }
   };

export type CancelJobMutationVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type CancelJobMutation = { cancelJob:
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

export type AlertRowFragment = { id: string, kind: AlertKind, message: string, createdAt: string, limitName: string, portfolioName: string | null, symbol: string | null, date: string | null, figure: number | null, threshold: number | null, currency: string | null, endedAt: string | null, acknowledgedAt: string | null, acknowledgedBy: string | null, note: string | null, delivery: { status: DeliveryStatus, attempts: number, lastError: string | null, nextAttemptAt: string | null } | null };

export type AlertsQueryVariables = Exact<{
  portfolio?: InputMaybe<Scalars['String']['input']>;
  acknowledged?: InputMaybe<Scalars['Boolean']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
}>;


export type AlertsQuery = { page: { nodes: Array<{ id: string, kind: AlertKind, message: string, createdAt: string, limitName: string, portfolioName: string | null, symbol: string | null, date: string | null, figure: number | null, threshold: number | null, currency: string | null, endedAt: string | null, acknowledgedAt: string | null, acknowledgedBy: string | null, note: string | null, delivery: { status: DeliveryStatus, attempts: number, lastError: string | null, nextAttemptAt: string | null } | null }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } };

export type AcknowledgeMutationVariables = Exact<{
  ids: Array<Scalars['ID']['input']> | Scalars['ID']['input'];
  note?: InputMaybe<Scalars['String']['input']>;
}>;


export type AcknowledgeMutation = { alerts: Array<{ id: string, kind: AlertKind, message: string, createdAt: string, limitName: string, portfolioName: string | null, symbol: string | null, date: string | null, figure: number | null, threshold: number | null, currency: string | null, endedAt: string | null, acknowledgedAt: string | null, acknowledgedBy: string | null, note: string | null, delivery: { status: DeliveryStatus, attempts: number, lastError: string | null, nextAttemptAt: string | null } | null }> };

export type ResendMutationVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type ResendMutation = { alert: { id: string, kind: AlertKind, message: string, createdAt: string, limitName: string, portfolioName: string | null, symbol: string | null, date: string | null, figure: number | null, threshold: number | null, currency: string | null, endedAt: string | null, acknowledgedAt: string | null, acknowledgedBy: string | null, note: string | null, delivery: { status: DeliveryStatus, attempts: number, lastError: string | null, nextAttemptAt: string | null } | null } };

export type WatchAlertsSubscriptionVariables = Exact<{
  portfolio?: InputMaybe<Scalars['String']['input']>;
}>;


export type WatchAlertsSubscription = { alert: { id: string, kind: AlertKind, message: string, createdAt: string, limitName: string, portfolioName: string | null, symbol: string | null, date: string | null, figure: number | null, threshold: number | null, currency: string | null, endedAt: string | null, acknowledgedAt: string | null, acknowledgedBy: string | null, note: string | null, delivery: { status: DeliveryStatus, attempts: number, lastError: string | null, nextAttemptAt: string | null } | null } };

export type BacktestMutationVariables = Exact<{
  input: RunBacktestInput;
}>;


export type BacktestMutation = { job: { id: string, status: JobStatus } };

export type BacktestIdQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type BacktestIdQuery = { job:
    | { result: { id: string } | null }
    | Record<PropertyKey, never>
   | null };

export type RunStudyMutationVariables = Exact<{
  input: RunBacktestStudyInput;
}>;


export type RunStudyMutation = { job: { id: string, status: JobStatus } };

export type StudyIdQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type StudyIdQuery = { job:
    | { result: { id: string } | null }
    | Record<PropertyKey, never>
   | null };

export type DatesQueryVariables = Exact<{
  symbol: Scalars['String']['input'];
  from?: InputMaybe<Scalars['Date']['input']>;
  to?: InputMaybe<Scalars['Date']['input']>;
}>;


export type DatesQuery = { index: { history: { dates: Array<string> } } | null };

export type ExchangeFragment = { code: string, name: string, timeZone: string, open: string, close: string, weekend: Array<Weekday>, hasHolidayRules: boolean, listedHolidays: Array<string> };

export type ExchangesQueryVariables = Exact<{
  after?: InputMaybe<Scalars['String']['input']>;
}>;


export type ExchangesQuery = { page: { nodes: Array<{ code: string, name: string, timeZone: string, open: string, close: string, weekend: Array<Weekday>, hasHolidayRules: boolean, listedHolidays: Array<string> }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } };

export type SaveExchangeMutationVariables = Exact<{
  input: ExchangeInput;
}>;


export type SaveExchangeMutation = { saveExchange: { code: string, name: string, timeZone: string, open: string, close: string, weekend: Array<Weekday>, hasHolidayRules: boolean, listedHolidays: Array<string> } };

export type SetHolidaysMutationVariables = Exact<{
  code: Scalars['String']['input'];
  dates: Array<Scalars['Date']['input']> | Scalars['Date']['input'];
}>;


export type SetHolidaysMutation = { saved: { code: string, name: string, timeZone: string, open: string, close: string, weekend: Array<Weekday>, hasHolidayRules: boolean, listedHolidays: Array<string> } };

export type DeleteExchangeMutationVariables = Exact<{
  code: Scalars['String']['input'];
}>;


export type DeleteExchangeMutation = { deleted: string };

export type TestFragment = { statistic: number | null, pValue: number | null };

export type LagFragment = { lag: number, statistic: number | null, pValue: number | null };

export type CriticalFragment = { tenPercent: number, fivePercent: number, onePercent: number };

export type FitReportFragment = { id: string, name: string, spec: unknown, target: Target, firstDate: string, lastDate: string, observations: number, frequency: Frequency, converged: boolean, logLikelihood: number | null, persistence: number | null, halfLife: number | null, longRunVariance: number | null, index: { symbol: string }, notices: Array<{ code: string, message: string }>, parameters: Array<{ name: string, estimate: number, standardError: number | null, tValue: number | null, pValue: number | null, robustStandardError: number | null, robustTValue: number | null, robustPValue: number | null }>, realizedFit: { rSquared: number | null, adjustedRSquared: number | null } | null, selection: { criterion: InformationCriterion, candidates: Array<{ name: string, converged: boolean, parameterCount: number, logLikelihood: number | null, value: number | null }> } | null, diagnostics: { informationCriteria: { akaike: number, bayes: number, shibata: number, hannanQuinn: number } | null, weightedLjungBox: Array<{ lag: number, statistic: number | null, pValue: number | null }>, weightedLjungBoxSquared: Array<{ lag: number, statistic: number | null, pValue: number | null }>, weightedArchLm: Array<{ lag: number, statistic: number | null, pValue: number | null }>, signBias: { sign: { statistic: number | null, pValue: number | null }, negativeSize: { statistic: number | null, pValue: number | null }, positiveSize: { statistic: number | null, pValue: number | null }, joint: { statistic: number | null, pValue: number | null } } | null, adjustedPearson: Array<{ groups: number, statistic: number | null, pValue: number | null }>, nyblom: { joint: number | null, jointCritical: { tenPercent: number, fivePercent: number, onePercent: number } | null, individual: Array<{ name: string, statistic: number | null }>, individualCritical: { tenPercent: number, fivePercent: number, onePercent: number } } | null } };

export type FitMutationVariables = Exact<{
  input: FitModelInput;
}>;


export type FitMutation = { job: { id: string, status: JobStatus } };

export type FittedQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  horizon?: InputMaybe<Scalars['Int']['input']>;
}>;


export type FittedQuery = { job:
    | { result: { id: string, name: string, spec: unknown, target: Target, firstDate: string, lastDate: string, observations: number, frequency: Frequency, converged: boolean, logLikelihood: number | null, persistence: number | null, halfLife: number | null, longRunVariance: number | null, forecast: { targetDates: Array<string>, variance: Array<number>, volatility: Array<number>, notices: Array<{ code: string, message: string }> }, index: { symbol: string }, notices: Array<{ code: string, message: string }>, parameters: Array<{ name: string, estimate: number, standardError: number | null, tValue: number | null, pValue: number | null, robustStandardError: number | null, robustTValue: number | null, robustPValue: number | null }>, realizedFit: { rSquared: number | null, adjustedRSquared: number | null } | null, selection: { criterion: InformationCriterion, candidates: Array<{ name: string, converged: boolean, parameterCount: number, logLikelihood: number | null, value: number | null }> } | null, diagnostics: { informationCriteria: { akaike: number, bayes: number, shibata: number, hannanQuinn: number } | null, weightedLjungBox: Array<{ lag: number, statistic: number | null, pValue: number | null }>, weightedLjungBoxSquared: Array<{ lag: number, statistic: number | null, pValue: number | null }>, weightedArchLm: Array<{ lag: number, statistic: number | null, pValue: number | null }>, signBias: { sign: { statistic: number | null, pValue: number | null }, negativeSize: { statistic: number | null, pValue: number | null }, positiveSize: { statistic: number | null, pValue: number | null }, joint: { statistic: number | null, pValue: number | null } } | null, adjustedPearson: Array<{ groups: number, statistic: number | null, pValue: number | null }>, nyblom: { joint: number | null, jointCritical: { tenPercent: number, fivePercent: number, onePercent: number } | null, individual: Array<{ name: string, statistic: number | null }>, individualCritical: { tenPercent: number, fivePercent: number, onePercent: number } } | null } } | null }
    | Record<PropertyKey, never>
   | null };

export type LimitRowFragment = { id: string, name: string, description: string, symbol: string | null, measure: LimitMeasure, currency: string | null, status: LimitStatus, portfolio: { name: string } | null, check: { checkedAt: string, date: string | null, figure: number | null, threshold: number | null, utilisation: number | null, summary: string, staleSeries: Array<{ symbol: string, lastDate: string }>, failure: { code: string, message: string } | null } | null };

export type LimitsQueryVariables = Exact<{
  portfolio?: InputMaybe<Scalars['String']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
}>;


export type LimitsQuery = { page: { nodes: Array<{ id: string, name: string, description: string, symbol: string | null, measure: LimitMeasure, currency: string | null, status: LimitStatus, portfolio: { name: string } | null, check: { checkedAt: string, date: string | null, figure: number | null, threshold: number | null, utilisation: number | null, summary: string, staleSeries: Array<{ symbol: string, lastDate: string }>, failure: { code: string, message: string } | null } | null }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } };

export type SaveLimitMutationVariables = Exact<{
  input: SaveLimitInput;
}>;


export type SaveLimitMutation = { limit: { id: string, name: string, description: string, symbol: string | null, measure: LimitMeasure, currency: string | null, status: LimitStatus, check: { checkedAt: string, date: string | null, figure: number | null, threshold: number | null, utilisation: number | null, summary: string, notices: Array<{ code: string, message: string }>, staleSeries: Array<{ symbol: string, lastDate: string }>, failure: { code: string, message: string } | null } | null, portfolio: { name: string } | null } };

export type CheckLimitsMutationVariables = Exact<{
  portfolio?: InputMaybe<Scalars['String']['input']>;
}>;


export type CheckLimitsMutation = { limits: Array<{ id: string, name: string, description: string, symbol: string | null, measure: LimitMeasure, currency: string | null, status: LimitStatus, portfolio: { name: string } | null, check: { checkedAt: string, date: string | null, figure: number | null, threshold: number | null, utilisation: number | null, summary: string, staleSeries: Array<{ symbol: string, lastDate: string }>, failure: { code: string, message: string } | null } | null }> };

export type DeleteLimitMutationVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type DeleteLimitMutation = { id: string };

export type ModelsQueryVariables = Exact<{ [key: string]: never; }>;


export type ModelsQuery = { models: Array<{ name: string, summary: string, needs: Array<string>, host: ModelHost, aliases: Array<{ name: string }>, settings: Array<{ name: string, type: string, choices: Array<string>, default: unknown | null, description: string }> }> };

export type BacktestNetworkMutationVariables = Exact<{
  input: RunNetworkBacktestInput;
}>;


export type BacktestNetworkMutation = { job: { id: string, status: JobStatus } };

export type NetworkScoresQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  byYear: Scalars['Boolean']['input'];
  trading: Scalars['Boolean']['input'];
  trade?: InputMaybe<Scalars['Float']['input']>;
  entry?: InputMaybe<TradeEntry>;
  costs?: InputMaybe<TradingCostsInput>;
}>;


export type NetworkScoresQuery = { job:
    | { result: { id: string, notices: Array<{ code: string, message: string }>, results: Array<{ symbol: string, model: ReturnModel, failedRefits: number, observations: number, mse: number, mae: number, partialMse: number | null, relativeMse: number | null, byYear?: Array<{ year: number, observations: number, mse: number, mae: number, partialMse: number | null, relativeMse: number | null, inSample: { mse: number, mae: number }, trading?: { trades: number, skipped: number, profit: number, costs: number, meanReturn: number | null, notices: Array<{ code: string, message: string }> } }>, inSample: { mse: number, mae: number }, trading?: { trades: number, skipped: number, profit: number, costs: number, meanReturn: number | null, notices: Array<{ code: string, message: string }> } }> } | null }
    | Record<PropertyKey, never>
   | null };

type Scores_NetworkBacktestResult_Fragment = { observations: number, mse: number, mae: number, partialMse: number | null, relativeMse: number | null, inSample: { mse: number, mae: number }, trading?: { trades: number, skipped: number, profit: number, costs: number, meanReturn: number | null, notices: Array<{ code: string, message: string }> } };

type Scores_NetworkBacktestYear_Fragment = { observations: number, mse: number, mae: number, partialMse: number | null, relativeMse: number | null, inSample: { mse: number, mae: number }, trading?: { trades: number, skipped: number, profit: number, costs: number, meanReturn: number | null, notices: Array<{ code: string, message: string }> } };

export type ScoresFragment =
  | Scores_NetworkBacktestResult_Fragment
  | Scores_NetworkBacktestYear_Fragment
;

export type ComovementQueryVariables = Exact<{
  symbol: Scalars['String']['input'];
  benchmark: Scalars['String']['input'];
  from?: InputMaybe<Scalars['Date']['input']>;
  to?: InputMaybe<Scalars['Date']['input']>;
  fitTo?: InputMaybe<Scalars['Date']['input']>;
  distribution?: InputMaybe<JointDistribution>;
}>;


export type ComovementQuery = { index: { comovement: { frequency: Frequency, dates: Array<string>, correlation: Array<number>, beta: Array<number>, volatility: Array<number>, benchmarkVolatility: Array<number>, fitLastDate: string, next: { correlation: number, beta: number, volatility: number, benchmarkVolatility: number }, dcc: { a: number, b: number, shape: number | null, converged: boolean }, notices: Array<{ code: string, message: string }> } } | null };

export type RollNetworkMutationVariables = Exact<{
  input: BuildRollingNetworkInput;
}>;


export type RollNetworkMutation = { job: { id: string, status: JobStatus } };

export type RolledQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  hasBands: Scalars['Boolean']['input'];
  cycles: Array<Scalars['Float']['input']> | Scalars['Float']['input'];
  hasChange: Scalars['Boolean']['input'];
  since: Scalars['Date']['input'];
  hasGroups: Scalars['Boolean']['input'];
  groups?: InputMaybe<Array<NetworkGroupInput> | NetworkGroupInput>;
  portfolio?: InputMaybe<Scalars['String']['input']>;
  tag?: InputMaybe<Scalars['String']['input']>;
}>;


export type RolledQuery = { job:
    | { result: { id: string, method: unknown, frequency: Frequency, dates: Array<string>, totalConnectedness: Array<number>, totalUnderIndependence: Array<number | null>, nodes: Array<{ symbol: string, toOthers: Array<number>, fromOthers: Array<number>, net: Array<number> }>, bands?: Array<{ shortestCycle: number, longestCycle: number | null, totalConnectedness: Array<number>, totalUnderIndependence: Array<number | null>, notices: Array<{ code: string, message: string }> }>, grouped?: { totalConnectedness: Array<number>, totalUnderIndependence: Array<number | null>, nodes: Array<{ toOthers: Array<number>, fromOthers: Array<number>, net: Array<number>, symbol: string }> }, change?: { totalConnectedness: number, before: { lastDate: string }, after: { lastDate: string }, nodes: Array<{ symbol: string, toOthers: number, fromOthers: number, net: number }>, edges: Array<{ source: string, target: string, lag: number | null, before: number, after: number, change: number }> }, notices: Array<{ code: string, message: string }> } | null }
    | Record<PropertyKey, never>
   | null };

export type BuildNetworkMutationVariables = Exact<{
  input: BuildNetworkInput;
}>;


export type BuildNetworkMutation = { job: { id: string, status: JobStatus } };

export type GraphMlQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  rate?: InputMaybe<Scalars['Float']['input']>;
  hasGroups: Scalars['Boolean']['input'];
  groups?: InputMaybe<Array<NetworkGroupInput> | NetworkGroupInput>;
  portfolio?: InputMaybe<Scalars['String']['input']>;
  tag?: InputMaybe<Scalars['String']['input']>;
}>;


export type GraphMlQuery = { job:
    | { result: { graphMl?: string, grouped?: { graphMl: string } } | null }
    | Record<PropertyKey, never>
   | null };

export type BuiltQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  isNar: Scalars['Boolean']['input'];
  hasBootstrap: Scalars['Boolean']['input'];
  rate?: InputMaybe<Scalars['Float']['input']>;
  hasPairwise: Scalars['Boolean']['input'];
  hasBands: Scalars['Boolean']['input'];
  cycles: Array<Scalars['Float']['input']> | Scalars['Float']['input'];
  hasGroups: Scalars['Boolean']['input'];
  groups?: InputMaybe<Array<NetworkGroupInput> | NetworkGroupInput>;
  portfolio?: InputMaybe<Scalars['String']['input']>;
  tag?: InputMaybe<Scalars['String']['input']>;
}>;


export type BuiltQuery = { job:
    | { result: { id: string, method: unknown, frequency: Frequency, firstDate: string, lastDate: string, totalConnectedness: number, totalUnderIndependence: number | null, correctedTotalConnectedness: number, adjacency: Array<Array<number>>, pairwiseIndex?: Array<Array<number>> | null, totalInterval?: { lower: number, upper: number } | null, nodes: Array<{ symbol: string, toOthers: number, fromOthers: number, net: number, netInterval?: { lower: number, upper: number } | null }>, edges?: Array<{ lag: number | null, sameDay: boolean | null, sign: number | null, tailCorrelation: number | null, tailPValue: number | null, coefficient: number | null, coefficientPValue: number | null, weight: number, source: string, target: string }>, significantEdges?: Array<{ weight: number, source: string, target: string, pValue: number | null, qValue: number | null, interval: { lower: number, upper: number } | null }>, bands?: Array<{ shortestCycle: number, longestCycle: number | null, totalConnectedness: number, totalUnderIndependence: number | null, withinConnectedness: number, adjacency: Array<Array<number>>, nodes: Array<{ symbol: string, toOthers: number, fromOthers: number, net: number }>, notices: Array<{ code: string, message: string }> }>, grouped?: { totalConnectedness: number, totalUnderIndependence: number | null, adjacency: Array<Array<number>>, nodes: Array<{ symbols: Array<string>, toOthers: number, fromOthers: number, net: number, symbol: string }> }, forecasts?: Array<{ symbol: string, date: string, opensAt: string, expectedReturn: number, volatility: number, notices: Array<{ code: string, message: string }> }>, notices: Array<{ code: string, message: string }> } | null }
    | Record<PropertyKey, never>
   | null };

export type BuildPortfolioNetworkMutationVariables = Exact<{
  input: BuildPortfolioNetworkInput;
}>;


export type BuildPortfolioNetworkMutation = { job: { id: string, status: JobStatus } };

export type BuiltPortfolioNetworkQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  hasShock: Scalars['Boolean']['input'];
  shock: Scalars['String']['input'];
  change?: InputMaybe<Scalars['Float']['input']>;
  basisPoints?: InputMaybe<Scalars['Float']['input']>;
  size?: InputMaybe<Scalars['Float']['input']>;
}>;


export type BuiltPortfolioNetworkQuery = { job:
    | { result: { id: string, currency: string, horizon: number, firstDate: string, lastDate: string, volatility: number, totalConnectedness: number, totalUnderIndependence: number | null, senders: Array<{ symbol: string, exposure: number, volatility: number, explainedShare: number, share: number }>, shockCost?: { move: number, size: number, profit: number, profits: Array<number>, holdings: Array<{ symbol: string | null, profit: number }> }, notices: Array<{ code: string, message: string }> } | null }
    | Record<PropertyKey, never>
   | null };

export type MarginalShortfallQueryVariables = Exact<{
  name: Scalars['String']['input'];
  market: Scalars['String']['input'];
  confidence?: InputMaybe<Scalars['Float']['input']>;
  rise?: InputMaybe<Scalars['Boolean']['input']>;
  days?: InputMaybe<Scalars['Int']['input']>;
  asOf?: InputMaybe<Scalars['Date']['input']>;
}>;


export type MarginalShortfallQuery = { portfolio: { currency: string, marginalExpectedShortfall: { originDate: string, threshold: number, meanMove: number, tailDays: number, loss: number, holdings: Array<{ symbol: string | null, loss: number }>, notices: Array<{ code: string, message: string }> } } | null };

export type NetworkFragment = { id: string, method: unknown, frequency: Frequency, firstDate: string, lastDate: string, totalConnectedness: number, totalUnderIndependence: number | null, correctedTotalConnectedness: number, adjacency: Array<Array<number>>, pairwiseIndex?: Array<Array<number>> | null, totalInterval?: { lower: number, upper: number } | null, nodes: Array<{ symbol: string, toOthers: number, fromOthers: number, net: number, netInterval?: { lower: number, upper: number } | null }>, edges?: Array<{ lag: number | null, sameDay: boolean | null, sign: number | null, tailCorrelation: number | null, tailPValue: number | null, coefficient: number | null, coefficientPValue: number | null, weight: number, source: string, target: string }>, significantEdges?: Array<{ weight: number, source: string, target: string, pValue: number | null, qValue: number | null, interval: { lower: number, upper: number } | null }>, bands?: Array<{ shortestCycle: number, longestCycle: number | null, totalConnectedness: number, totalUnderIndependence: number | null, withinConnectedness: number, adjacency: Array<Array<number>>, nodes: Array<{ symbol: string, toOthers: number, fromOthers: number, net: number }>, notices: Array<{ code: string, message: string }> }>, grouped?: { totalConnectedness: number, totalUnderIndependence: number | null, adjacency: Array<Array<number>>, nodes: Array<{ symbols: Array<string>, toOthers: number, fromOthers: number, net: number, symbol: string }> }, forecasts?: Array<{ symbol: string, date: string, opensAt: string, expectedReturn: number, volatility: number, notices: Array<{ code: string, message: string }> }>, notices: Array<{ code: string, message: string }> };

export type RollingFragment = { id: string, method: unknown, frequency: Frequency, dates: Array<string>, totalConnectedness: Array<number>, totalUnderIndependence: Array<number | null>, nodes: Array<{ symbol: string, toOthers: Array<number>, fromOthers: Array<number>, net: Array<number> }>, bands?: Array<{ shortestCycle: number, longestCycle: number | null, totalConnectedness: Array<number>, totalUnderIndependence: Array<number | null>, notices: Array<{ code: string, message: string }> }>, grouped?: { totalConnectedness: Array<number>, totalUnderIndependence: Array<number | null>, nodes: Array<{ toOthers: Array<number>, fromOthers: Array<number>, net: Array<number>, symbol: string }> }, change?: { totalConnectedness: number, before: { lastDate: string }, after: { lastDate: string }, nodes: Array<{ symbol: string, toOthers: number, fromOthers: number, net: number }>, edges: Array<{ source: string, target: string, lag: number | null, before: number, after: number, change: number }> }, notices: Array<{ code: string, message: string }> };

export type CheckpointSummaryFragment = { id: string, title: string | null, name: string, cutOff: string, horizon: number, seriesCount: number, validationLoss: number, baseValidationLoss: number, fellBack: boolean };

export type CheckpointReportFragment = { modelSpec: unknown, seed: number, symbols: Array<string>, otherMarkets: Array<string>, trainingDays: number, validationDays: number, id: string, title: string | null, name: string, cutOff: string, horizon: number, seriesCount: number, validationLoss: number, baseValidationLoss: number, fellBack: boolean, training: { engine: string, weightCount: number, trainingLosses: Array<number>, validationLosses: Array<number> }, leftOut: Array<{ symbol: string, reason: { reason: string | null, message: string } }>, notices: Array<{ code: string, message: string }> };

export type TrainPanelMutationVariables = Exact<{
  input: TrainPanelInput;
}>;


export type TrainPanelMutation = { job: { id: string, status: JobStatus } };

export type TrainedPanelQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type TrainedPanelQuery = { job:
    | { result: { modelSpec: unknown, seed: number, symbols: Array<string>, otherMarkets: Array<string>, trainingDays: number, validationDays: number, id: string, title: string | null, name: string, cutOff: string, horizon: number, seriesCount: number, validationLoss: number, baseValidationLoss: number, fellBack: boolean, training: { engine: string, weightCount: number, trainingLosses: Array<number>, validationLosses: Array<number> }, leftOut: Array<{ symbol: string, reason: { reason: string | null, message: string } }>, notices: Array<{ code: string, message: string }> } | null }
    | Record<PropertyKey, never>
   | null };

export type PanelCheckpointsQueryVariables = Exact<{
  after?: InputMaybe<Scalars['String']['input']>;
}>;


export type PanelCheckpointsQuery = { page: { nodes: Array<{ id: string, title: string | null, name: string, cutOff: string, horizon: number, seriesCount: number, validationLoss: number, baseValidationLoss: number, fellBack: boolean }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } };

export type PanelCheckpointNamedQueryVariables = Exact<{
  name: Scalars['String']['input'];
}>;


export type PanelCheckpointNamedQuery = { panelCheckpointNamed: { modelSpec: unknown, seed: number, symbols: Array<string>, otherMarkets: Array<string>, trainingDays: number, validationDays: number, id: string, title: string | null, name: string, cutOff: string, horizon: number, seriesCount: number, validationLoss: number, baseValidationLoss: number, fellBack: boolean, training: { engine: string, weightCount: number, trainingLosses: Array<number>, validationLosses: Array<number> }, leftOut: Array<{ symbol: string, reason: { reason: string | null, message: string } }>, notices: Array<{ code: string, message: string }> } | null };

export type NameCheckpointMutationVariables = Exact<{
  id: Scalars['ID']['input'];
  title?: InputMaybe<Scalars['String']['input']>;
}>;


export type NameCheckpointMutation = { nameResult:
    | { title: string | null }
    | { title: string | null }
    | { title: string | null }
    | { title: string | null }
    | { title: string | null }
    | { title: string | null }
    | { title: string | null }
    | { title: string | null }
    | { title: string | null }
    | { title: string | null }
    | { title: string | null }
   };

export type DeleteCheckpointMutationVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type DeleteCheckpointMutation = { deleteResult:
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

export type BookTestFragment = { id: string, portfolioName: string, currency: string, horizon: number, confidences: Array<number>, testFrom: string, testTo: string, notices: Array<{ code: string, message: string }> };

export type BookVerdictFragment = { id: string, portfolioName: string, currency: string, horizon: number, confidences: Array<number>, testFrom: string, testTo: string, verdict: { riskLoss: RiskLoss | null, summary: string, recommended: { label: string } | null, leaderboard: Array<{ rank: number, label: string, loss: number | null, inConfidenceSet: boolean, confidenceSetPValue: number | null, summary: string, failedTests: Array<{ test: RiskTest, confidence: number, pValue: number }>, result: { method: PortfolioMethod, coverages: Array<{ confidence: number, violations: number, expectedViolations: number, trafficLight: { zone: TrafficLightZone } }> } }> }, notices: Array<{ code: string, message: string }> };

export type BookDaysFragment = { originDates: Array<string>, values: Array<number>, id: string, portfolioName: string, currency: string, horizon: number, confidences: Array<number>, testFrom: string, testTo: string, results: Array<{ method: PortfolioMethod, coverages: Array<{ confidence: number, dates: Array<string> | null, returns: Array<number>, valueAtRisk: Array<number>, expectedShortfall: Array<number> | null }> }>, notices: Array<{ code: string, message: string }> };

export type RunPortfolioBacktestMutationVariables = Exact<{
  input: RunPortfolioBacktestInput;
}>;


export type RunPortfolioBacktestMutation = { job: { id: string, status: JobStatus } };

export type PortfolioVerdictQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  riskLoss?: InputMaybe<RiskLoss>;
}>;


export type PortfolioVerdictQuery = { job:
    | { result: { id: string, portfolioName: string, currency: string, horizon: number, confidences: Array<number>, testFrom: string, testTo: string, verdict: { riskLoss: RiskLoss | null, summary: string, recommended: { label: string } | null, leaderboard: Array<{ rank: number, label: string, loss: number | null, inConfidenceSet: boolean, confidenceSetPValue: number | null, summary: string, failedTests: Array<{ test: RiskTest, confidence: number, pValue: number }>, result: { method: PortfolioMethod, coverages: Array<{ confidence: number, violations: number, expectedViolations: number, trafficLight: { zone: TrafficLightZone } }> } }> }, notices: Array<{ code: string, message: string }> } | null }
    | Record<PropertyKey, never>
   | null };

export type PortfolioDaysQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type PortfolioDaysQuery = { job:
    | { result: { originDates: Array<string>, values: Array<number>, id: string, portfolioName: string, currency: string, horizon: number, confidences: Array<number>, testFrom: string, testTo: string, results: Array<{ method: PortfolioMethod, coverages: Array<{ confidence: number, dates: Array<string> | null, returns: Array<number>, valueAtRisk: Array<number>, expectedShortfall: Array<number> | null }> }>, notices: Array<{ code: string, message: string }> } | null }
    | Record<PropertyKey, never>
   | null };

export type RiskPartFragment = { name: string | null, positionCount: number, value: number, valueAtRiskContribution: number, shareOfValueAtRisk: number | null, expectedShortfallContribution: number, shareOfExpectedShortfall: number | null };

export type RiskTotalsFragment = { portfolioName: string | null, currency: string | null, originDate: string, horizon: number, confidence: number, value: number, volatility: number, valueAtRisk: number, expectedShortfall: number };

export type ContributionsQueryVariables = Exact<{
  name: Scalars['String']['input'];
  asOf?: InputMaybe<Scalars['Date']['input']>;
  confidence?: InputMaybe<Scalars['Float']['input']>;
  horizon?: InputMaybe<Scalars['Int']['input']>;
  method?: InputMaybe<PortfolioMethod>;
  model?: InputMaybe<ModelSpec>;
  trades?: InputMaybe<Array<PositionInput> | PositionInput>;
  key: Scalars['String']['input'];
  byHolding: Scalars['Boolean']['input'];
  byTag: Scalars['Boolean']['input'];
  byCurrency: Scalars['Boolean']['input'];
  bySymbol: Scalars['Boolean']['input'];
}>;


export type ContributionsQuery = { portfolio: { risk: { portfolioName: string | null, currency: string | null, originDate: string, horizon: number, confidence: number, value: number, volatility: number, valueAtRisk: number, expectedShortfall: number, notices: Array<{ code: string, message: string }>, holdings?: Array<{ position: number, value: number, marginalValueAtRisk: number | null, valueAtRiskContribution: number, shareOfValueAtRisk: number | null, expectedShortfallContribution: number, shareOfExpectedShortfall: number | null, name: string }>, byTag?: Array<{ name: string | null, positionCount: number, value: number, valueAtRiskContribution: number, shareOfValueAtRisk: number | null, expectedShortfallContribution: number, shareOfExpectedShortfall: number | null }>, byCurrency?: Array<{ name: string | null, positionCount: number, value: number, valueAtRiskContribution: number, shareOfValueAtRisk: number | null, expectedShortfallContribution: number, shareOfExpectedShortfall: number | null }>, bySymbol?: Array<{ name: string | null, positionCount: number, value: number, valueAtRiskContribution: number, shareOfValueAtRisk: number | null, expectedShortfallContribution: number, shareOfExpectedShortfall: number | null }> } } | null };

export type WorstScenariosQueryVariables = Exact<{
  name: Scalars['String']['input'];
  asOf?: InputMaybe<Scalars['Date']['input']>;
  confidence?: InputMaybe<Scalars['Float']['input']>;
  horizon?: InputMaybe<Scalars['Int']['input']>;
  method?: InputMaybe<PortfolioMethod>;
  model?: InputMaybe<ModelSpec>;
  trades?: InputMaybe<Array<PositionInput> | PositionInput>;
  count?: InputMaybe<Scalars['Int']['input']>;
}>;


export type WorstScenariosQuery = { portfolio: { risk: { portfolioName: string | null, currency: string | null, originDate: string, horizon: number, confidence: number, value: number, volatility: number, valueAtRisk: number, expectedShortfall: number, notices: Array<{ code: string, message: string }>, worstScenarios: Array<{ date: string | null, profit: number, probability: number, holdings: Array<{ symbol: string | null, currency: string, profit: number }> }> | null } } | null };

export type HedgeQueryVariables = Exact<{
  name: Scalars['String']['input'];
  symbol: Scalars['String']['input'];
  minimise?: InputMaybe<RiskMeasure>;
  multiplier?: InputMaybe<Scalars['Float']['input']>;
  asOf?: InputMaybe<Scalars['Date']['input']>;
  confidence?: InputMaybe<Scalars['Float']['input']>;
  horizon?: InputMaybe<Scalars['Int']['input']>;
  method?: InputMaybe<PortfolioMethod>;
  model?: InputMaybe<ModelSpec>;
  trades?: InputMaybe<Array<PositionInput> | PositionInput>;
}>;


export type HedgeQuery = { portfolio: { hedge: { symbol: string, value: number | null, quantity: number | null, multiplier: number, dv01: number | null, correlation: number | null, before: { portfolioName: string | null, currency: string | null, originDate: string, horizon: number, confidence: number, value: number, volatility: number, valueAtRisk: number, expectedShortfall: number }, after: { portfolioName: string | null, currency: string | null, originDate: string, horizon: number, confidence: number, value: number, volatility: number, valueAtRisk: number, expectedShortfall: number }, notices: Array<{ code: string, message: string }> } } | null };

export type BenchmarkQueryVariables = Exact<{
  name: Scalars['String']['input'];
  symbol: Scalars['String']['input'];
  asOf?: InputMaybe<Scalars['Date']['input']>;
  confidence?: InputMaybe<Scalars['Float']['input']>;
  horizon?: InputMaybe<Scalars['Int']['input']>;
  method?: InputMaybe<PortfolioMethod>;
  model?: InputMaybe<ModelSpec>;
  trades?: InputMaybe<Array<PositionInput> | PositionInput>;
}>;


export type BenchmarkQuery = { portfolio: { currency: string, benchmark: { symbol: string, beta: number | null, equivalentValue: number, correlation: number | null, trackingError: number | null, activeRisk: { portfolioName: string | null, currency: string | null, originDate: string, horizon: number, confidence: number, value: number, volatility: number, valueAtRisk: number, expectedShortfall: number } | null, notices: Array<{ code: string, message: string }> } } | null };

export type HistoryDayFragment = { date: string, originDate: string, revision: number, value: number, profit: number | null, valueAtRisk: number, expectedShortfall: number, exceeded: boolean | null, change: { total: number, positions: number, volatility: number, rest: number } | null };

export type PortfolioHistoryQueryVariables = Exact<{
  name: Scalars['String']['input'];
  from?: InputMaybe<Scalars['Date']['input']>;
  to?: InputMaybe<Scalars['Date']['input']>;
  confidence?: InputMaybe<Scalars['Float']['input']>;
  refitEvery?: InputMaybe<Scalars['Int']['input']>;
}>;


export type PortfolioHistoryQuery = { portfolio: { currency: string, history: { confidence: number, refitEvery: number, days: Array<{ date: string, originDate: string, revision: number, value: number, profit: number | null, valueAtRisk: number, expectedShortfall: number, exceeded: boolean | null, change: { total: number, positions: number, volatility: number, rest: number } | null }>, notices: Array<{ code: string, message: string }> } } | null };

export type MeasurePortfolioMutationVariables = Exact<{
  input: MeasurePortfolioRiskInput;
}>;


export type MeasurePortfolioMutation = { job: { id: string, status: JobStatus } };

export type MeasuredQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type MeasuredQuery = { job:
    | { result: { correlation: Array<Array<number>>, id: string, portfolioName: string | null, currency: string | null, originDate: string, horizon: number, confidence: number, method: PortfolioMethod, observations: number, value: number, volatility: number, valueAtRisk: number, expectedShortfall: number, valueAtRiskShare: number | null, expectedShortfallShare: number | null, holdings: Array<{ symbol: string, label: string, weight: number, standaloneValueAtRisk: number, valueAtRiskContribution: number, expectedShortfallContribution: number, coVaR: number, deltaCoVaR: number }>, dcc: { a: number, b: number, shape: number | null, converged: boolean } | null, notices: Array<{ code: string, message: string }> } | null }
    | Record<PropertyKey, never>
   | null };

export type BookRiskFragment = { id: string, portfolioName: string | null, currency: string | null, originDate: string, horizon: number, confidence: number, method: PortfolioMethod, observations: number, value: number, volatility: number, valueAtRisk: number, expectedShortfall: number, valueAtRiskShare: number | null, expectedShortfallShare: number | null, holdings: Array<{ symbol: string, label: string, weight: number, standaloneValueAtRisk: number, valueAtRiskContribution: number, expectedShortfallContribution: number, coVaR: number, deltaCoVaR: number }>, dcc: { a: number, b: number, shape: number | null, converged: boolean } | null, notices: Array<{ code: string, message: string }> };

export type StoredRiskQueryVariables = Exact<{
  name: Scalars['String']['input'];
  asOf?: InputMaybe<Scalars['Date']['input']>;
  confidence?: InputMaybe<Scalars['Float']['input']>;
  horizon?: InputMaybe<Scalars['Int']['input']>;
  method?: InputMaybe<PortfolioMethod>;
  model?: InputMaybe<ModelSpec>;
  trades?: InputMaybe<Array<PositionInput> | PositionInput>;
}>;


export type StoredRiskQuery = { portfolio: { risk: { id: string, portfolioName: string | null, currency: string | null, originDate: string, horizon: number, confidence: number, method: PortfolioMethod, observations: number, value: number, volatility: number, valueAtRisk: number, expectedShortfall: number, valueAtRiskShare: number | null, expectedShortfallShare: number | null, holdings: Array<{ symbol: string, label: string, weight: number, standaloneValueAtRisk: number, valueAtRiskContribution: number, expectedShortfallContribution: number, coVaR: number, deltaCoVaR: number }>, dcc: { a: number, b: number, shape: number | null, converged: boolean } | null, notices: Array<{ code: string, message: string }> } } | null };

export type MeasureStoredMutationVariables = Exact<{
  input: MeasurePortfolioRiskInput;
}>;


export type MeasureStoredMutation = { job: { id: string, status: JobStatus } };

export type MeasuredStoredQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type MeasuredStoredQuery = { job:
    | { result: { id: string, portfolioName: string | null, currency: string | null, originDate: string, horizon: number, confidence: number, method: PortfolioMethod, observations: number, value: number, volatility: number, valueAtRisk: number, expectedShortfall: number, valueAtRiskShare: number | null, expectedShortfallShare: number | null, holdings: Array<{ symbol: string, label: string, weight: number, standaloneValueAtRisk: number, valueAtRiskContribution: number, expectedShortfallContribution: number, coVaR: number, deltaCoVaR: number }>, dcc: { a: number, b: number, shape: number | null, converged: boolean } | null, notices: Array<{ code: string, message: string }> } | null }
    | Record<PropertyKey, never>
   | null };

export type PortfolioSummaryFragment = { name: string, currency: string, calendar: string, positionCount: number, revision: { number: number, effectiveFrom: string } };

export type SavePortfolioMutationVariables = Exact<{
  input: SavePortfolioInput;
}>;


export type SavePortfolioMutation = { portfolio: { name: string, currency: string, calendar: string, positionCount: number, notices: Array<{ code: string, message: string }>, revision: { number: number, effectiveFrom: string } } };

export type PortfolioCurrencyQueryVariables = Exact<{
  name: Scalars['String']['input'];
}>;


export type PortfolioCurrencyQuery = { portfolio: { currency: string } | null };

export type PortfoliosQueryVariables = Exact<{
  search?: InputMaybe<Scalars['String']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
}>;


export type PortfoliosQuery = { page: { nodes: Array<{ name: string, currency: string, calendar: string, positionCount: number, revision: { number: number, effectiveFrom: string } }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } };

export type ShowPortfolioQueryVariables = Exact<{
  name: Scalars['String']['input'];
  revision?: InputMaybe<Scalars['Int']['input']>;
}>;


export type ShowPortfolioQuery = { portfolio: { name: string, currency: string, calendar: string, positionCount: number, positions: Array<{ kind: PositionKind, symbol: string | null, quantity: number | null, multiplier: number, value: number | null, dv01: number | null, currency: string | null, tags: Array<{ key: string, value: string }> }>, notices: Array<{ code: string, message: string }>, revision: { number: number, effectiveFrom: string } } | null };

export type RenamePortfolioMutationVariables = Exact<{
  name: Scalars['String']['input'];
  newName: Scalars['String']['input'];
}>;


export type RenamePortfolioMutation = { portfolio: { name: string, currency: string, calendar: string, positionCount: number, revision: { number: number, effectiveFrom: string } } };

export type DeletePortfolioMutationVariables = Exact<{
  name: Scalars['String']['input'];
}>;


export type DeletePortfolioMutation = { portfolio: { name: string, currency: string, calendar: string, positionCount: number, revision: { number: number, effectiveFrom: string } } };

export type StressSummaryFragment = { from: string | null, to: string | null, value: number, profit: number, profitShare: number | null, estimated: boolean, explainedShare: number | null, worstPoint: { date: string, profit: number } | null, notices: Array<{ code: string, message: string }> };

export type StressDetailFragment = { from: string | null, to: string | null, value: number, profit: number, profitShare: number | null, estimated: boolean, explainedShare: number | null, holdings: Array<{ symbol: string | null, currency: string, exposure: number, change: number | null, basisPoints: number | null, profit: number, estimated: boolean }>, path: Array<{ date: string, profit: number }>, worstPoint: { date: string, profit: number } | null, notices: Array<{ code: string, message: string }> };

export type ReplayQueryVariables = Exact<{
  name: Scalars['String']['input'];
  from: Scalars['Date']['input'];
  to: Scalars['Date']['input'];
  asOf?: InputMaybe<Scalars['Date']['input']>;
  trades?: InputMaybe<Array<PositionInput> | PositionInput>;
  proxies?: InputMaybe<Array<Scalars['String']['input']> | Scalars['String']['input']>;
}>;


export type ReplayQuery = { portfolio: { currency: string, replay: { from: string | null, to: string | null, value: number, profit: number, profitShare: number | null, estimated: boolean, explainedShare: number | null, holdings: Array<{ symbol: string | null, currency: string, exposure: number, change: number | null, basisPoints: number | null, profit: number, estimated: boolean }>, path: Array<{ date: string, profit: number }>, worstPoint: { date: string, profit: number } | null, notices: Array<{ code: string, message: string }> } } | null };

export type NamedReplaysQueryVariables = Exact<{
  name: Scalars['String']['input'];
  asOf?: InputMaybe<Scalars['Date']['input']>;
  trades?: InputMaybe<Array<PositionInput> | PositionInput>;
  proxies?: InputMaybe<Array<Scalars['String']['input']> | Scalars['String']['input']>;
}>;


export type NamedReplaysQuery = { portfolio: { currency: string, namedReplays: Array<{ span: StressSpan, title: string, from: string, to: string, result: { from: string | null, to: string | null, value: number, profit: number, profitShare: number | null, estimated: boolean, explainedShare: number | null, worstPoint: { date: string, profit: number } | null, notices: Array<{ code: string, message: string }> } | null, refusal: { code: string, message: string } | null }> } | null };

export type WorstPeriodsQueryVariables = Exact<{
  name: Scalars['String']['input'];
  from?: InputMaybe<Scalars['Date']['input']>;
  confidence?: InputMaybe<Scalars['Float']['input']>;
  asOf?: InputMaybe<Scalars['Date']['input']>;
  trades?: InputMaybe<Array<PositionInput> | PositionInput>;
  proxies?: InputMaybe<Array<Scalars['String']['input']> | Scalars['String']['input']>;
}>;


export type WorstPeriodsQuery = { portfolio: { currency: string, worstPeriods: { from: string, to: string, confidence: number, day: { from: string | null, to: string | null, value: number, profit: number, profitShare: number | null, estimated: boolean, explainedShare: number | null, worstPoint: { date: string, profit: number } | null, notices: Array<{ code: string, message: string }> } | null, tenDays: { from: string | null, to: string | null, value: number, profit: number, profitShare: number | null, estimated: boolean, explainedShare: number | null, worstPoint: { date: string, profit: number } | null, notices: Array<{ code: string, message: string }> } | null, year: { from: string | null, to: string | null, value: number, profit: number, profitShare: number | null, estimated: boolean, explainedShare: number | null, worstPoint: { date: string, profit: number } | null, notices: Array<{ code: string, message: string }> } | null, inWorstYear: { from: string, to: string, valueAtRisk: number, expectedShortfall: number, estimated: boolean } | null, inWildestYear: { from: string, to: string, valueAtRisk: number, expectedShortfall: number, estimated: boolean } | null, notices: Array<{ code: string, message: string }> } } | null };

export type ShockQueryVariables = Exact<{
  name: Scalars['String']['input'];
  moves: Array<MoveInput> | MoveInput;
  spread?: InputMaybe<Scalars['Boolean']['input']>;
  asOf?: InputMaybe<Scalars['Date']['input']>;
  trades?: InputMaybe<Array<PositionInput> | PositionInput>;
}>;


export type ShockQuery = { portfolio: { currency: string, shock: { from: string | null, to: string | null, value: number, profit: number, profitShare: number | null, estimated: boolean, explainedShare: number | null, holdings: Array<{ symbol: string | null, currency: string, exposure: number, change: number | null, basisPoints: number | null, profit: number, estimated: boolean }>, path: Array<{ date: string, profit: number }>, worstPoint: { date: string, profit: number } | null, notices: Array<{ code: string, message: string }> } } | null };

export type SummaryFragment = { symbol: string, name: string | null, kind: SeriesKind, frequency: Frequency, currency: string | null, currencyPair: string | null, firstDate: string, lastDate: string, observations: number, simulated: boolean, revision: { number: number } };

export type ImportMutationVariables = Exact<{
  input: ImportSeriesInput;
}>;


export type ImportMutation = { report: { rowsRead: number, rowsKept: number, changed: Array<string>, indices: Array<{ symbol: string, name: string | null, kind: SeriesKind, frequency: Frequency, currency: string | null, currencyPair: string | null, firstDate: string, lastDate: string, observations: number, simulated: boolean, revision: { number: number } }>, notices: Array<{ code: string, message: string }>, changes: Array<{ symbol: string, kind: SeriesKind, kindBefore: SeriesKind | null, daysAdded: number, daysChanged: number, daysRemoved: number, firstChanged: string | null, lastChanged: string | null, largestChange: number | null, rewritesHistory: boolean }> } };

export type IndicesQueryVariables = Exact<{
  search?: InputMaybe<Scalars['String']['input']>;
  after?: InputMaybe<Scalars['String']['input']>;
}>;


export type IndicesQuery = { page: { nodes: Array<{ symbol: string, name: string | null, kind: SeriesKind, frequency: Frequency, currency: string | null, currencyPair: string | null, firstDate: string, lastDate: string, observations: number, simulated: boolean, revision: { number: number } }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } };

export type ExportQueryVariables = Exact<{
  symbol: Scalars['String']['input'];
  from?: InputMaybe<Scalars['Date']['input']>;
  to?: InputMaybe<Scalars['Date']['input']>;
  revision?: InputMaybe<Scalars['Int']['input']>;
}>;


export type ExportQuery = { index: { revision: { symbol: string, number: number, rangeEstimator: RangeEstimator | null, history: { dates: Array<string>, simulated: boolean, open: Array<number | null> | null, high: Array<number | null> | null, low: Array<number | null> | null, close: Array<number | null> | null, adjustedClose: Array<number | null> | null, volume: Array<number | null> | null, logReturn: Array<number | null> | null, realizedVariance: Array<number | null> | null, bipowerVariation: Array<number | null> | null, realizedQuarticity: Array<number | null> | null, positiveSemivariance: Array<number | null> | null, negativeSemivariance: Array<number | null> | null } } } | null };

export type EditMutationVariables = Exact<{
  input: UpdateIndexInput;
}>;


export type EditMutation = { index: { symbol: string, name: string | null, kind: SeriesKind, frequency: Frequency, currency: string | null, currencyPair: string | null, firstDate: string, lastDate: string, observations: number, simulated: boolean, notices: Array<{ code: string, message: string }>, revision: { number: number } } };

export type DeleteIndexMutationVariables = Exact<{
  symbol: Scalars['String']['input'];
  force?: InputMaybe<Scalars['Boolean']['input']>;
}>;


export type DeleteIndexMutation = { index: { symbol: string, name: string | null, kind: SeriesKind, frequency: Frequency, currency: string | null, currencyPair: string | null, firstDate: string, lastDate: string, observations: number, simulated: boolean, revision: { number: number } } };

export type FittedIdQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type FittedIdQuery = { job:
    | { result: { id: string } | null }
    | Record<PropertyKey, never>
   | null };

export type SimulateMutationVariables = Exact<{
  input: SimulateInput;
}>;


export type SimulateMutation = { job: { id: string, status: JobStatus } };

export type SimulatedQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  confidence: Scalars['Float']['input'];
  samplePaths?: InputMaybe<Scalars['Int']['input']>;
}>;


export type SimulatedQuery = { job:
    | { result: { id: string, originDate: string, startPrice: number, paths: number, seed: number, jumps: Jumps, innovations: InnovationSource, dates: Array<string>, frequency: Frequency, pricePaths: Array<Array<number>>, fittedModel: { id: string, name: string, notices: Array<{ code: string, message: string }> } | null, risk: { confidence: number, horizon: number, volatility: number, valueAtRisk: number, valueAtRiskStandardError: number | null, expectedShortfall: number, expectedShortfallStandardError: number | null, valueAtRiskShare: number | null, expectedShortfallShare: number | null, notices: Array<{ code: string, message: string }> }, maxDrawdown: { estimate: number, standardError: number | null }, hawkes: { events: number, baseline: number, excitation: number, decay: number, branchingRatio: number, poissonTest: { statistic: number | null, pValue: number | null } } | null, notices: Array<{ code: string, message: string }> } | null }
    | Record<PropertyKey, never>
   | null };

export type SimulationFragment = { id: string, originDate: string, startPrice: number, paths: number, seed: number, jumps: Jumps, innovations: InnovationSource, dates: Array<string>, frequency: Frequency, pricePaths: Array<Array<number>>, fittedModel: { id: string, name: string, notices: Array<{ code: string, message: string }> } | null, risk: { confidence: number, horizon: number, volatility: number, valueAtRisk: number, valueAtRiskStandardError: number | null, expectedShortfall: number, expectedShortfallStandardError: number | null, valueAtRiskShare: number | null, expectedShortfallShare: number | null, notices: Array<{ code: string, message: string }> }, maxDrawdown: { estimate: number, standardError: number | null }, hawkes: { events: number, baseline: number, excitation: number, decay: number, branchingRatio: number, poissonTest: { statistic: number | null, pValue: number | null } } | null, notices: Array<{ code: string, message: string }> };

export type BandFragment = { band: Array<number> };

export type TouchFragment = { touchProbability: { estimate: number, standardError: number | null } };

export type StatisticsQueryVariables = Exact<{
  symbol: Scalars['String']['input'];
  of?: InputMaybe<SeriesQuantity>;
  from?: InputMaybe<Scalars['Date']['input']>;
  to?: InputMaybe<Scalars['Date']['input']>;
  lags?: InputMaybe<Scalars['Int']['input']>;
}>;


export type StatisticsQuery = { index: { statistics: { of: SeriesQuantity, observations: number, frequency: Frequency, firstDate: string, lastDate: string, mean: number, standardDeviation: number, skewness: number | null, kurtosis: number | null, minimum: number, median: number, maximum: number, acf: Array<number | null>, pacf: Array<number | null>, zeroMean: { statistic: number | null, pValue: number | null }, jarqueBera: { statistic: number | null, pValue: number | null }, adf: { statistic: number | null, pValue: number | null, lags: number, critical: { tenPercent: number, fivePercent: number, onePercent: number } }, archLm: { lag: number, statistic: number | null, pValue: number | null }, ljungBox: { lag: number, statistic: number | null, pValue: number | null }, ljungBoxSquared: { lag: number, statistic: number | null, pValue: number | null }, notices: Array<{ code: string, message: string }> } } | null };

export type SyncMutationVariables = Exact<{
  input: SyncSeriesInput;
}>;


export type SyncMutation = { job: { id: string, status: JobStatus } };

export type SyncedQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type SyncedQuery = { job:
    | { result: { series: Array<{ symbol: string, daysAdded: number, changed: boolean, index: { symbol: string, lastDate: string, observations: number } | null, notices: Array<{ code: string, message: string }>, error: { code: string, message: string } | null }> } | null }
    | Record<PropertyKey, never>
   | null };

export type ScheduleFragment = { id: string, cron: string, timeZone: string, provider: Provider, symbols: Array<string>, storeAs: string | null, nextRunAt: string | null };

export type AddScheduleMutationVariables = Exact<{
  input: SyncSeriesInput;
  cron: Scalars['String']['input'];
  timeZone?: InputMaybe<Scalars['String']['input']>;
}>;


export type AddScheduleMutation = { schedule: { id: string, cron: string, timeZone: string, provider: Provider, symbols: Array<string>, storeAs: string | null, nextRunAt: string | null } };

export type SchedulesQueryVariables = Exact<{
  after?: InputMaybe<Scalars['String']['input']>;
}>;


export type SchedulesQuery = { page: { nodes: Array<{ id: string, cron: string, timeZone: string, provider: Provider, symbols: Array<string>, storeAs: string | null, nextRunAt: string | null }>, pageInfo: { hasNextPage: boolean, endCursor: string | null } } };

export type UnscheduleMutationVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type UnscheduleMutation = { removed: { id: string, cron: string, timeZone: string, provider: Provider, symbols: Array<string>, storeAs: string | null, nextRunAt: string | null } };

export type FindBacktestQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  symbol: Scalars['String']['input'];
}>;


export type FindBacktestQuery = { backtest: { id: string } | null, backtestStudy: { id: string } | null, job:
    | { status: JobStatus, backtest: { id: string } | null }
    | Record<PropertyKey, never>
   | null, index: { backtests: { nodes: Array<{ id: string }> } } | null };

export type ReportHeadingQueryVariables = Exact<{
  id: Scalars['ID']['input'];
}>;


export type ReportHeadingQuery = { backtest: { id: string, symbol: string, frequency: Frequency, createdAt: string, engineVersion: string, testFrom: string, testTo: string, settings: unknown, notices: Array<{ label: string, code: string, message: string, count: number }>, index: { name: string | null, deleted: boolean, revision: { number: number } }, revisions: Array<{ symbol: string, number: number, createdAt: string, firstDate: string, lastDate: string, observations: number, frequency: Frequency, simulated: boolean, rangeEstimator: RangeEstimator | null, notices: Array<{ code: string, message: string }> }> } | null };

export type ReportVerdictQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  horizon?: InputMaybe<Scalars['Int']['input']>;
  loss?: InputMaybe<Loss>;
  riskLoss?: InputMaybe<RiskLoss>;
}>;


export type ReportVerdictQuery = { backtest: { verdict: { horizon: number, loss: Loss | null, riskLoss: RiskLoss | null, summary: string, recommended: { label: string } | null, notices: Array<{ code: string, message: string }>, leaderboard: Array<{ rank: number, label: string, loss: number | null, inConfidenceSet: boolean, confidenceSetPValue: number | null, summary: string }> } } | null };

export type ReportResultQueryVariables = Exact<{
  id: Scalars['ID']['input'];
  horizon?: InputMaybe<Scalars['Int']['input']>;
  label?: InputMaybe<Scalars['String']['input']>;
}>;


export type ReportResultQuery = { backtest: { results: Array<{ name: string, fitDates: Array<string>, failedRefits: number, targetDates: Array<string>, returns: Array<number> | null, coverages: Array<{ confidence: number, observations: number, violations: number, expectedViolations: number, failedTests: Array<RiskTest>, valueAtRisk: Array<number>, expectedShortfall: Array<number> | null, violationIndices: Array<number>, trafficLight: { zone: TrafficLightZone, days: number, violations: number }, kupiec: { statistic: number | null, pValue: number | null }, independence: { statistic: number | null, pValue: number | null }, conditionalCoverage: { statistic: number | null, pValue: number | null }, dynamicQuantile: { statistic: number | null, pValue: number | null }, duration: { statistic: number | null, pValue: number | null }, mcNeilFrey: { statistic: number | null, pValue: number | null }, acerbiSzekely: { statistic: number | null, pValue: number | null }, notices: Array<{ code: string, message: string }> }> }> } | null };

export type FindPortfolioQueryVariables = Exact<{
  name: Scalars['String']['input'];
}>;


export type FindPortfolioQuery = { portfolio: { name: string } | null };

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
export const KeyFragmentDoc = new TypedDocumentString(`
    fragment Key on ApiKey {
  id
  name
  scope
  createdAt
  revokedAt
}
    `, {"fragmentName":"Key"}) as unknown as TypedDocumentString<KeyFragment, unknown>;
export const WalkNoticeFragmentDoc = new TypedDocumentString(`
    fragment WalkNotice on BacktestNotice {
  label
  code
  message
  count
}
    `, {"fragmentName":"WalkNotice"}) as unknown as TypedDocumentString<WalkNoticeFragment, unknown>;
export const AlertRowFragmentDoc = new TypedDocumentString(`
    fragment AlertRow on Alert {
  id
  kind
  message
  createdAt
  limitName
  portfolioName
  symbol
  date
  figure
  threshold
  currency
  endedAt
  acknowledgedAt
  acknowledgedBy
  note
  delivery {
    status
    attempts
    lastError
    nextAttemptAt
  }
}
    `, {"fragmentName":"AlertRow"}) as unknown as TypedDocumentString<AlertRowFragment, unknown>;
export const ExchangeFragmentDoc = new TypedDocumentString(`
    fragment Exchange on Exchange {
  code
  name
  timeZone
  open
  close
  weekend
  hasHolidayRules
  listedHolidays
}
    `, {"fragmentName":"Exchange"}) as unknown as TypedDocumentString<ExchangeFragment, unknown>;
export const LagFragmentDoc = new TypedDocumentString(`
    fragment Lag on LagTest {
  lag
  statistic
  pValue
}
    `, {"fragmentName":"Lag"}) as unknown as TypedDocumentString<LagFragment, unknown>;
export const TestFragmentDoc = new TypedDocumentString(`
    fragment Test on TestResult {
  statistic
  pValue
}
    `, {"fragmentName":"Test"}) as unknown as TypedDocumentString<TestFragment, unknown>;
export const CriticalFragmentDoc = new TypedDocumentString(`
    fragment Critical on CriticalValues {
  tenPercent
  fivePercent
  onePercent
}
    `, {"fragmentName":"Critical"}) as unknown as TypedDocumentString<CriticalFragment, unknown>;
export const FitReportFragmentDoc = new TypedDocumentString(`
    fragment FitReport on FittedModel {
  id
  name
  spec
  target
  index {
    symbol
  }
  firstDate
  lastDate
  observations
  frequency
  converged
  logLikelihood
  persistence
  halfLife
  longRunVariance
  notices {
    code
    message
  }
  parameters {
    name
    estimate
    standardError
    tValue
    pValue
    robustStandardError
    robustTValue
    robustPValue
  }
  realizedFit {
    rSquared
    adjustedRSquared
  }
  selection {
    criterion
    candidates {
      name
      converged
      parameterCount
      logLikelihood
      value
    }
  }
  diagnostics {
    informationCriteria {
      akaike
      bayes
      shibata
      hannanQuinn
    }
    weightedLjungBox {
      ...Lag
    }
    weightedLjungBoxSquared {
      ...Lag
    }
    weightedArchLm {
      ...Lag
    }
    signBias {
      sign {
        ...Test
      }
      negativeSize {
        ...Test
      }
      positiveSize {
        ...Test
      }
      joint {
        ...Test
      }
    }
    adjustedPearson {
      groups
      statistic
      pValue
    }
    nyblom {
      joint
      jointCritical {
        ...Critical
      }
      individual {
        name
        statistic
      }
      individualCritical {
        ...Critical
      }
    }
  }
}
    fragment Test on TestResult {
  statistic
  pValue
}
fragment Lag on LagTest {
  lag
  statistic
  pValue
}
fragment Critical on CriticalValues {
  tenPercent
  fivePercent
  onePercent
}`, {"fragmentName":"FitReport"}) as unknown as TypedDocumentString<FitReportFragment, unknown>;
export const LimitRowFragmentDoc = new TypedDocumentString(`
    fragment LimitRow on Limit {
  id
  name
  description
  portfolio {
    name
  }
  symbol
  measure
  currency
  status
  check {
    checkedAt
    date
    figure
    threshold
    utilisation
    summary
    staleSeries {
      symbol
      lastDate
    }
    failure {
      code
      message
    }
  }
}
    `, {"fragmentName":"LimitRow"}) as unknown as TypedDocumentString<LimitRowFragment, unknown>;
export const ScoresFragmentDoc = new TypedDocumentString(`
    fragment Scores on ReturnScores {
  observations
  mse
  mae
  partialMse(tailFraction: 0.2)
  relativeMse
  inSample {
    mse
    mae
  }
  trading(tailFraction: $trade, entry: $entry, costs: $costs) @include(if: $trading) {
    trades
    skipped
    profit
    costs
    meanReturn
    notices {
      code
      message
    }
  }
}
    `, {"fragmentName":"Scores"}) as unknown as TypedDocumentString<ScoresFragment, unknown>;
export const NetworkFragmentDoc = new TypedDocumentString(`
    fragment Network on Network {
  id
  method
  frequency
  firstDate
  lastDate
  totalConnectedness
  totalUnderIndependence
  correctedTotalConnectedness
  adjacency
  totalInterval @include(if: $hasBootstrap) {
    lower
    upper
  }
  nodes {
    symbol
    toOthers
    fromOthers
    net
    netInterval @include(if: $hasBootstrap) {
      lower
      upper
    }
  }
  edges @skip(if: $hasBootstrap) {
    weight
    source
    target
    ... @include(if: $isNar) {
      lag
      sameDay
      sign
      tailCorrelation
      tailPValue
      coefficient
      coefficientPValue
    }
  }
  significantEdges(falseDiscoveryRate: $rate) @include(if: $hasBootstrap) {
    weight
    source
    target
    interval {
      lower
      upper
    }
    pValue
    qValue
  }
  pairwiseIndex @include(if: $hasPairwise)
  bands(cycles: $cycles) @include(if: $hasBands) {
    shortestCycle
    longestCycle
    totalConnectedness
    totalUnderIndependence
    withinConnectedness
    adjacency
    nodes {
      symbol
      toOthers
      fromOthers
      net
    }
    notices {
      code
      message
    }
  }
  grouped(groups: $groups, portfolio: $portfolio, tag: $tag) @include(if: $hasGroups) {
    totalConnectedness
    totalUnderIndependence
    adjacency
    nodes {
      symbol: name
      symbols
      toOthers
      fromOthers
      net
    }
  }
  forecasts @include(if: $isNar) {
    symbol
    date
    opensAt
    expectedReturn
    volatility
    notices {
      code
      message
    }
  }
  notices {
    code
    message
  }
}
    `, {"fragmentName":"Network"}) as unknown as TypedDocumentString<NetworkFragment, unknown>;
export const RollingFragmentDoc = new TypedDocumentString(`
    fragment Rolling on RollingNetwork {
  id
  method
  frequency
  dates
  totalConnectedness
  totalUnderIndependence
  nodes {
    symbol
    toOthers
    fromOthers
    net
  }
  bands(cycles: $cycles) @include(if: $hasBands) {
    shortestCycle
    longestCycle
    totalConnectedness
    totalUnderIndependence
    notices {
      code
      message
    }
  }
  grouped(groups: $groups, portfolio: $portfolio, tag: $tag) @include(if: $hasGroups) {
    totalConnectedness
    totalUnderIndependence
    nodes {
      symbol: name
      toOthers
      fromOthers
      net
    }
  }
  change(from: $since) @include(if: $hasChange) {
    before {
      lastDate
    }
    after {
      lastDate
    }
    totalConnectedness
    nodes {
      symbol
      toOthers
      fromOthers
      net
    }
    edges {
      source
      target
      lag
      before
      after
      change
    }
  }
  notices {
    code
    message
  }
}
    `, {"fragmentName":"Rolling"}) as unknown as TypedDocumentString<RollingFragment, unknown>;
export const CheckpointSummaryFragmentDoc = new TypedDocumentString(`
    fragment CheckpointSummary on PanelCheckpoint {
  id
  title
  name
  cutOff
  horizon
  seriesCount
  validationLoss
  baseValidationLoss
  fellBack
}
    `, {"fragmentName":"CheckpointSummary"}) as unknown as TypedDocumentString<CheckpointSummaryFragment, unknown>;
export const CheckpointReportFragmentDoc = new TypedDocumentString(`
    fragment CheckpointReport on PanelCheckpoint {
  ...CheckpointSummary
  modelSpec
  seed
  symbols
  otherMarkets
  trainingDays
  validationDays
  training {
    engine
    weightCount
    trainingLosses
    validationLosses
  }
  leftOut {
    symbol
    reason {
      reason
      message
    }
  }
  notices {
    code
    message
  }
}
    fragment CheckpointSummary on PanelCheckpoint {
  id
  title
  name
  cutOff
  horizon
  seriesCount
  validationLoss
  baseValidationLoss
  fellBack
}`, {"fragmentName":"CheckpointReport"}) as unknown as TypedDocumentString<CheckpointReportFragment, unknown>;
export const BookTestFragmentDoc = new TypedDocumentString(`
    fragment BookTest on PortfolioBacktest {
  id
  portfolioName
  currency
  horizon
  confidences
  testFrom
  testTo
  notices {
    code
    message
  }
}
    `, {"fragmentName":"BookTest"}) as unknown as TypedDocumentString<BookTestFragment, unknown>;
export const BookVerdictFragmentDoc = new TypedDocumentString(`
    fragment BookVerdict on PortfolioBacktest {
  ...BookTest
  verdict(riskLoss: $riskLoss) {
    riskLoss
    summary
    recommended {
      label
    }
    leaderboard {
      rank
      label
      loss
      inConfidenceSet
      confidenceSetPValue
      failedTests {
        test
        confidence
        pValue
      }
      summary
      result {
        method
        coverages {
          confidence
          violations
          expectedViolations
          trafficLight {
            zone
          }
        }
      }
    }
  }
}
    fragment BookTest on PortfolioBacktest {
  id
  portfolioName
  currency
  horizon
  confidences
  testFrom
  testTo
  notices {
    code
    message
  }
}`, {"fragmentName":"BookVerdict"}) as unknown as TypedDocumentString<BookVerdictFragment, unknown>;
export const BookDaysFragmentDoc = new TypedDocumentString(`
    fragment BookDays on PortfolioBacktest {
  ...BookTest
  originDates
  values
  results {
    method
    coverages {
      confidence
      dates
      returns
      valueAtRisk
      expectedShortfall
    }
  }
}
    fragment BookTest on PortfolioBacktest {
  id
  portfolioName
  currency
  horizon
  confidences
  testFrom
  testTo
  notices {
    code
    message
  }
}`, {"fragmentName":"BookDays"}) as unknown as TypedDocumentString<BookDaysFragment, unknown>;
export const RiskPartFragmentDoc = new TypedDocumentString(`
    fragment RiskPart on RiskGroup {
  name
  positionCount
  value
  valueAtRiskContribution
  shareOfValueAtRisk
  expectedShortfallContribution
  shareOfExpectedShortfall
}
    `, {"fragmentName":"RiskPart"}) as unknown as TypedDocumentString<RiskPartFragment, unknown>;
export const RiskTotalsFragmentDoc = new TypedDocumentString(`
    fragment RiskTotals on PortfolioRisk {
  portfolioName
  currency
  originDate
  horizon
  confidence
  value
  volatility
  valueAtRisk
  expectedShortfall
}
    `, {"fragmentName":"RiskTotals"}) as unknown as TypedDocumentString<RiskTotalsFragment, unknown>;
export const HistoryDayFragmentDoc = new TypedDocumentString(`
    fragment HistoryDay on PortfolioDay {
  date
  originDate
  revision
  value
  profit
  valueAtRisk
  expectedShortfall
  exceeded
  change {
    total
    positions
    volatility
    rest
  }
}
    `, {"fragmentName":"HistoryDay"}) as unknown as TypedDocumentString<HistoryDayFragment, unknown>;
export const BookRiskFragmentDoc = new TypedDocumentString(`
    fragment BookRisk on PortfolioRisk {
  id
  portfolioName
  currency
  originDate
  horizon
  confidence
  method
  observations
  value
  volatility
  valueAtRisk
  expectedShortfall
  valueAtRiskShare
  expectedShortfallShare
  holdings {
    symbol
    label
    weight
    standaloneValueAtRisk
    valueAtRiskContribution
    expectedShortfallContribution
    coVaR
    deltaCoVaR
  }
  dcc {
    a
    b
    shape
    converged
  }
  notices {
    code
    message
  }
}
    `, {"fragmentName":"BookRisk"}) as unknown as TypedDocumentString<BookRiskFragment, unknown>;
export const PortfolioSummaryFragmentDoc = new TypedDocumentString(`
    fragment PortfolioSummary on Portfolio {
  name
  currency
  calendar
  positionCount
  revision {
    number
    effectiveFrom
  }
}
    `, {"fragmentName":"PortfolioSummary"}) as unknown as TypedDocumentString<PortfolioSummaryFragment, unknown>;
export const StressSummaryFragmentDoc = new TypedDocumentString(`
    fragment StressSummary on StressResult {
  from
  to
  value
  profit
  profitShare
  estimated
  explainedShare
  worstPoint {
    date
    profit
  }
  notices {
    code
    message
  }
}
    `, {"fragmentName":"StressSummary"}) as unknown as TypedDocumentString<StressSummaryFragment, unknown>;
export const StressDetailFragmentDoc = new TypedDocumentString(`
    fragment StressDetail on StressResult {
  ...StressSummary
  holdings {
    symbol
    currency
    exposure
    change
    basisPoints
    profit
    estimated
  }
  path {
    date
    profit
  }
}
    fragment StressSummary on StressResult {
  from
  to
  value
  profit
  profitShare
  estimated
  explainedShare
  worstPoint {
    date
    profit
  }
  notices {
    code
    message
  }
}`, {"fragmentName":"StressDetail"}) as unknown as TypedDocumentString<StressDetailFragment, unknown>;
export const SummaryFragmentDoc = new TypedDocumentString(`
    fragment Summary on Index {
  symbol
  name
  kind
  frequency
  currency
  currencyPair
  firstDate
  lastDate
  observations
  simulated
  revision {
    number
  }
}
    `, {"fragmentName":"Summary"}) as unknown as TypedDocumentString<SummaryFragment, unknown>;
export const SimulationFragmentDoc = new TypedDocumentString(`
    fragment Simulation on Simulation {
  id
  fittedModel {
    id
    name
    notices {
      code
      message
    }
  }
  originDate
  startPrice
  paths
  seed
  jumps
  innovations
  dates
  frequency
  pricePaths(first: $samplePaths)
  risk(confidence: $confidence) {
    confidence
    horizon
    volatility
    valueAtRisk
    valueAtRiskStandardError
    expectedShortfall
    expectedShortfallStandardError
    valueAtRiskShare
    expectedShortfallShare
    notices {
      code
      message
    }
  }
  maxDrawdown(probability: $confidence) {
    estimate
    standardError
  }
  hawkes {
    events
    baseline
    excitation
    decay
    branchingRatio
    poissonTest {
      ...Test
    }
  }
  notices {
    code
    message
  }
}
    fragment Test on TestResult {
  statistic
  pValue
}`, {"fragmentName":"Simulation"}) as unknown as TypedDocumentString<SimulationFragment, unknown>;
export const BandFragmentDoc = new TypedDocumentString(`
    fragment Band on Simulation {
  band(probability: $value)
}
    `, {"fragmentName":"Band"}) as unknown as TypedDocumentString<BandFragment, unknown>;
export const TouchFragmentDoc = new TypedDocumentString(`
    fragment Touch on Simulation {
  touchProbability(price: $value) {
    estimate
    standardError
  }
}
    `, {"fragmentName":"Touch"}) as unknown as TypedDocumentString<TouchFragment, unknown>;
export const ScheduleFragmentDoc = new TypedDocumentString(`
    fragment Schedule on SyncSchedule {
  id
  cron
  timeZone
  provider
  symbols
  storeAs
  nextRunAt
}
    `, {"fragmentName":"Schedule"}) as unknown as TypedDocumentString<ScheduleFragment, unknown>;
export const CreateKeyDocument = new TypedDocumentString(`
    mutation CreateKey($name: String!, $scope: Scope!) {
  made: createApiKey(name: $name, scope: $scope) {
    secret
    key {
      id
    }
  }
}
    `) as unknown as TypedDocumentString<CreateKeyMutation, CreateKeyMutationVariables>;
export const KeysDocument = new TypedDocumentString(`
    query Keys($after: String) {
  page: apiKeys(after: $after) {
    nodes {
      ...Key
    }
    pageInfo {
      hasNextPage
      endCursor
    }
  }
}
    fragment Key on ApiKey {
  id
  name
  scope
  createdAt
  revokedAt
}`) as unknown as TypedDocumentString<KeysQuery, KeysQueryVariables>;
export const RevokeKeyDocument = new TypedDocumentString(`
    mutation RevokeKey($id: ID!) {
  key: revokeApiKey(id: $id) {
    ...Key
  }
}
    fragment Key on ApiKey {
  id
  name
  scope
  createdAt
  revokedAt
}`) as unknown as TypedDocumentString<RevokeKeyMutation, RevokeKeyMutationVariables>;
export const PruneDocument = new TypedDocumentString(`
    mutation Prune($olderThanDays: Int!, $results: Boolean, $revisions: Boolean) {
  prune(olderThanDays: $olderThanDays, results: $results, revisions: $revisions) {
    jobs
    results
    revisions
    alerts
  }
}
    `) as unknown as TypedDocumentString<PruneMutation, PruneMutationVariables>;
export const HeadingDocument = new TypedDocumentString(`
    query Heading($id: ID!) {
  backtest(id: $id) {
    id
    symbol
    frequency
    target
    testFrom
    testTo
    confidences
    notices {
      ...WalkNotice
    }
  }
}
    fragment WalkNotice on BacktestNotice {
  label
  code
  message
  count
}`) as unknown as TypedDocumentString<HeadingQuery, HeadingQueryVariables>;
export const VerdictDocument = new TypedDocumentString(`
    query Verdict($id: ID!, $horizon: Int, $loss: Loss, $riskLoss: RiskLoss) {
  backtest(id: $id) {
    verdict(horizon: $horizon, loss: $loss, riskLoss: $riskLoss) {
      horizon
      loss
      riskLoss
      summary
      recommended {
        label
      }
      leaderboard {
        rank
        label
        loss
        inConfidenceSet
        confidenceSetPValue
        failedTests {
          test
          confidence
          pValue
        }
        summary
        result {
          name
          failedRefits
          coverages {
            confidence
            violations
            expectedViolations
            trafficLight {
              zone
            }
          }
        }
      }
    }
  }
}
    `) as unknown as TypedDocumentString<VerdictQuery, VerdictQueryVariables>;
export const DailyDocument = new TypedDocumentString(`
    query Daily($id: ID!) {
  backtest(id: $id) {
    results {
      label
      horizon
      originDates
      targetDates
      forecast
      actual
      returns
      coverages {
        confidence
        valueAtRisk
        expectedShortfall
      }
    }
  }
}
    `) as unknown as TypedDocumentString<DailyQuery, DailyQueryVariables>;
export const StudyHeadingDocument = new TypedDocumentString(`
    query StudyHeading($id: ID!) {
  backtestStudy(id: $id) {
    id
    target
    series {
      symbol
      frequency
      testFrom
      testTo
      notices {
        ...WalkNotice
      }
    }
  }
}
    fragment WalkNotice on BacktestNotice {
  label
  code
  message
  count
}`) as unknown as TypedDocumentString<StudyHeadingQuery, StudyHeadingQueryVariables>;
export const StudyDocument = new TypedDocumentString(`
    query Study($id: ID!, $horizon: Int, $loss: Loss, $riskLoss: RiskLoss) {
  backtestStudy(id: $id) {
    leaderboard(horizon: $horizon, loss: $loss, riskLoss: $riskLoss) {
      label
      meanLoss
      meanRank
      wins
      inclusionRate
      passRates {
        confidence
        test
        tested
        passed
      }
    }
  }
}
    `) as unknown as TypedDocumentString<StudyQuery, StudyQueryVariables>;
export const VariancesDocument = new TypedDocumentString(`
    query Variances($symbol: String!, $to: Date!) {
  index(symbol: $symbol) {
    symbol
    simulated
    history(to: $to) {
      dates
      realizedVariance
      logReturn
      high
      low
    }
  }
}
    `) as unknown as TypedDocumentString<VariancesQuery, VariancesQueryVariables>;
export const WatchJobDocument = new TypedDocumentString(`
    subscription WatchJob($id: ID!) {
  job(id: $id) {
    status
    progress
    error {
      code
      reason
      message
    }
    waiting {
      message
    }
  }
}
    `) as unknown as TypedDocumentString<WatchJobSubscription, WatchJobSubscriptionVariables>;
export const CancelJobDocument = new TypedDocumentString(`
    mutation CancelJob($id: ID!) {
  cancelJob(id: $id) {
    id
  }
}
    `) as unknown as TypedDocumentString<CancelJobMutation, CancelJobMutationVariables>;
export const AlertsDocument = new TypedDocumentString(`
    query Alerts($portfolio: String, $acknowledged: Boolean, $after: String) {
  page: alerts(portfolio: $portfolio, acknowledged: $acknowledged, after: $after) {
    nodes {
      ...AlertRow
    }
    pageInfo {
      hasNextPage
      endCursor
    }
  }
}
    fragment AlertRow on Alert {
  id
  kind
  message
  createdAt
  limitName
  portfolioName
  symbol
  date
  figure
  threshold
  currency
  endedAt
  acknowledgedAt
  acknowledgedBy
  note
  delivery {
    status
    attempts
    lastError
    nextAttemptAt
  }
}`) as unknown as TypedDocumentString<AlertsQuery, AlertsQueryVariables>;
export const AcknowledgeDocument = new TypedDocumentString(`
    mutation Acknowledge($ids: [ID!]!, $note: String) {
  alerts: acknowledgeAlerts(ids: $ids, note: $note) {
    ...AlertRow
  }
}
    fragment AlertRow on Alert {
  id
  kind
  message
  createdAt
  limitName
  portfolioName
  symbol
  date
  figure
  threshold
  currency
  endedAt
  acknowledgedAt
  acknowledgedBy
  note
  delivery {
    status
    attempts
    lastError
    nextAttemptAt
  }
}`) as unknown as TypedDocumentString<AcknowledgeMutation, AcknowledgeMutationVariables>;
export const ResendDocument = new TypedDocumentString(`
    mutation Resend($id: ID!) {
  alert: resendAlert(id: $id) {
    ...AlertRow
  }
}
    fragment AlertRow on Alert {
  id
  kind
  message
  createdAt
  limitName
  portfolioName
  symbol
  date
  figure
  threshold
  currency
  endedAt
  acknowledgedAt
  acknowledgedBy
  note
  delivery {
    status
    attempts
    lastError
    nextAttemptAt
  }
}`) as unknown as TypedDocumentString<ResendMutation, ResendMutationVariables>;
export const WatchAlertsDocument = new TypedDocumentString(`
    subscription WatchAlerts($portfolio: String) {
  alert: alerts(portfolio: $portfolio) {
    ...AlertRow
  }
}
    fragment AlertRow on Alert {
  id
  kind
  message
  createdAt
  limitName
  portfolioName
  symbol
  date
  figure
  threshold
  currency
  endedAt
  acknowledgedAt
  acknowledgedBy
  note
  delivery {
    status
    attempts
    lastError
    nextAttemptAt
  }
}`) as unknown as TypedDocumentString<WatchAlertsSubscription, WatchAlertsSubscriptionVariables>;
export const BacktestDocument = new TypedDocumentString(`
    mutation Backtest($input: RunBacktestInput!) {
  job: runBacktest(input: $input, wait: 0.3) {
    id
    status
  }
}
    `) as unknown as TypedDocumentString<BacktestMutation, BacktestMutationVariables>;
export const BacktestIdDocument = new TypedDocumentString(`
    query BacktestId($id: ID!) {
  job(id: $id) {
    ... on BacktestJob {
      result: backtest {
        id
      }
    }
  }
}
    `) as unknown as TypedDocumentString<BacktestIdQuery, BacktestIdQueryVariables>;
export const RunStudyDocument = new TypedDocumentString(`
    mutation RunStudy($input: RunBacktestStudyInput!) {
  job: runBacktestStudy(input: $input, wait: 0.3) {
    id
    status
  }
}
    `) as unknown as TypedDocumentString<RunStudyMutation, RunStudyMutationVariables>;
export const StudyIdDocument = new TypedDocumentString(`
    query StudyId($id: ID!) {
  job(id: $id) {
    ... on BacktestStudyJob {
      result: backtestStudy {
        id
      }
    }
  }
}
    `) as unknown as TypedDocumentString<StudyIdQuery, StudyIdQueryVariables>;
export const DatesDocument = new TypedDocumentString(`
    query Dates($symbol: String!, $from: Date, $to: Date) {
  index(symbol: $symbol) {
    history(from: $from, to: $to) {
      dates
    }
  }
}
    `) as unknown as TypedDocumentString<DatesQuery, DatesQueryVariables>;
export const ExchangesDocument = new TypedDocumentString(`
    query Exchanges($after: String) {
  page: exchanges(after: $after) {
    nodes {
      ...Exchange
    }
    pageInfo {
      hasNextPage
      endCursor
    }
  }
}
    fragment Exchange on Exchange {
  code
  name
  timeZone
  open
  close
  weekend
  hasHolidayRules
  listedHolidays
}`) as unknown as TypedDocumentString<ExchangesQuery, ExchangesQueryVariables>;
export const SaveExchangeDocument = new TypedDocumentString(`
    mutation SaveExchange($input: ExchangeInput!) {
  saveExchange(input: $input) {
    ...Exchange
  }
}
    fragment Exchange on Exchange {
  code
  name
  timeZone
  open
  close
  weekend
  hasHolidayRules
  listedHolidays
}`) as unknown as TypedDocumentString<SaveExchangeMutation, SaveExchangeMutationVariables>;
export const SetHolidaysDocument = new TypedDocumentString(`
    mutation SetHolidays($code: String!, $dates: [Date!]!) {
  saved: setExchangeHolidays(code: $code, dates: $dates) {
    ...Exchange
  }
}
    fragment Exchange on Exchange {
  code
  name
  timeZone
  open
  close
  weekend
  hasHolidayRules
  listedHolidays
}`) as unknown as TypedDocumentString<SetHolidaysMutation, SetHolidaysMutationVariables>;
export const DeleteExchangeDocument = new TypedDocumentString(`
    mutation DeleteExchange($code: String!) {
  deleted: deleteExchange(code: $code)
}
    `) as unknown as TypedDocumentString<DeleteExchangeMutation, DeleteExchangeMutationVariables>;
export const FitDocument = new TypedDocumentString(`
    mutation Fit($input: FitModelInput!) {
  job: fitModel(input: $input, wait: 0.3) {
    id
    status
  }
}
    `) as unknown as TypedDocumentString<FitMutation, FitMutationVariables>;
export const FittedDocument = new TypedDocumentString(`
    query Fitted($id: ID!, $horizon: Int) {
  job(id: $id) {
    ... on FitJob {
      result: fittedModel {
        ...FitReport
        forecast(horizon: $horizon) {
          targetDates
          variance
          volatility
          notices {
            code
            message
          }
        }
      }
    }
  }
}
    fragment Test on TestResult {
  statistic
  pValue
}
fragment Lag on LagTest {
  lag
  statistic
  pValue
}
fragment Critical on CriticalValues {
  tenPercent
  fivePercent
  onePercent
}
fragment FitReport on FittedModel {
  id
  name
  spec
  target
  index {
    symbol
  }
  firstDate
  lastDate
  observations
  frequency
  converged
  logLikelihood
  persistence
  halfLife
  longRunVariance
  notices {
    code
    message
  }
  parameters {
    name
    estimate
    standardError
    tValue
    pValue
    robustStandardError
    robustTValue
    robustPValue
  }
  realizedFit {
    rSquared
    adjustedRSquared
  }
  selection {
    criterion
    candidates {
      name
      converged
      parameterCount
      logLikelihood
      value
    }
  }
  diagnostics {
    informationCriteria {
      akaike
      bayes
      shibata
      hannanQuinn
    }
    weightedLjungBox {
      ...Lag
    }
    weightedLjungBoxSquared {
      ...Lag
    }
    weightedArchLm {
      ...Lag
    }
    signBias {
      sign {
        ...Test
      }
      negativeSize {
        ...Test
      }
      positiveSize {
        ...Test
      }
      joint {
        ...Test
      }
    }
    adjustedPearson {
      groups
      statistic
      pValue
    }
    nyblom {
      joint
      jointCritical {
        ...Critical
      }
      individual {
        name
        statistic
      }
      individualCritical {
        ...Critical
      }
    }
  }
}`) as unknown as TypedDocumentString<FittedQuery, FittedQueryVariables>;
export const LimitsDocument = new TypedDocumentString(`
    query Limits($portfolio: String, $after: String) {
  page: limits(portfolio: $portfolio, after: $after) {
    nodes {
      ...LimitRow
    }
    pageInfo {
      hasNextPage
      endCursor
    }
  }
}
    fragment LimitRow on Limit {
  id
  name
  description
  portfolio {
    name
  }
  symbol
  measure
  currency
  status
  check {
    checkedAt
    date
    figure
    threshold
    utilisation
    summary
    staleSeries {
      symbol
      lastDate
    }
    failure {
      code
      message
    }
  }
}`) as unknown as TypedDocumentString<LimitsQuery, LimitsQueryVariables>;
export const SaveLimitDocument = new TypedDocumentString(`
    mutation SaveLimit($input: SaveLimitInput!) {
  limit: saveLimit(input: $input) {
    ...LimitRow
    check {
      notices {
        code
        message
      }
    }
  }
}
    fragment LimitRow on Limit {
  id
  name
  description
  portfolio {
    name
  }
  symbol
  measure
  currency
  status
  check {
    checkedAt
    date
    figure
    threshold
    utilisation
    summary
    staleSeries {
      symbol
      lastDate
    }
    failure {
      code
      message
    }
  }
}`) as unknown as TypedDocumentString<SaveLimitMutation, SaveLimitMutationVariables>;
export const CheckLimitsDocument = new TypedDocumentString(`
    mutation CheckLimits($portfolio: String) {
  limits: checkLimits(portfolio: $portfolio) {
    ...LimitRow
  }
}
    fragment LimitRow on Limit {
  id
  name
  description
  portfolio {
    name
  }
  symbol
  measure
  currency
  status
  check {
    checkedAt
    date
    figure
    threshold
    utilisation
    summary
    staleSeries {
      symbol
      lastDate
    }
    failure {
      code
      message
    }
  }
}`) as unknown as TypedDocumentString<CheckLimitsMutation, CheckLimitsMutationVariables>;
export const DeleteLimitDocument = new TypedDocumentString(`
    mutation DeleteLimit($id: ID!) {
  id: deleteLimit(id: $id)
}
    `) as unknown as TypedDocumentString<DeleteLimitMutation, DeleteLimitMutationVariables>;
export const ModelsDocument = new TypedDocumentString(`
    query Models {
  models {
    name
    summary
    needs
    host
    aliases {
      name
    }
    settings {
      name
      type
      choices
      default
      description
    }
  }
}
    `) as unknown as TypedDocumentString<ModelsQuery, ModelsQueryVariables>;
export const BacktestNetworkDocument = new TypedDocumentString(`
    mutation BacktestNetwork($input: RunNetworkBacktestInput!) {
  job: runNetworkBacktest(input: $input, wait: 0.3) {
    id
    status
  }
}
    `) as unknown as TypedDocumentString<BacktestNetworkMutation, BacktestNetworkMutationVariables>;
export const NetworkScoresDocument = new TypedDocumentString(`
    query NetworkScores($id: ID!, $byYear: Boolean!, $trading: Boolean!, $trade: Float, $entry: TradeEntry, $costs: TradingCostsInput) {
  job(id: $id) {
    ... on NetworkBacktestJob {
      result: networkBacktest {
        id
        notices {
          code
          message
        }
        results {
          symbol
          model
          failedRefits
          ...Scores
          byYear @include(if: $byYear) {
            year
            ...Scores
          }
        }
      }
    }
  }
}
    fragment Scores on ReturnScores {
  observations
  mse
  mae
  partialMse(tailFraction: 0.2)
  relativeMse
  inSample {
    mse
    mae
  }
  trading(tailFraction: $trade, entry: $entry, costs: $costs) @include(if: $trading) {
    trades
    skipped
    profit
    costs
    meanReturn
    notices {
      code
      message
    }
  }
}`) as unknown as TypedDocumentString<NetworkScoresQuery, NetworkScoresQueryVariables>;
export const ComovementDocument = new TypedDocumentString(`
    query Comovement($symbol: String!, $benchmark: String!, $from: Date, $to: Date, $fitTo: Date, $distribution: JointDistribution) {
  index(symbol: $symbol) {
    comovement(
      benchmark: $benchmark
      from: $from
      to: $to
      fitTo: $fitTo
      distribution: $distribution
    ) {
      frequency
      dates
      correlation
      beta
      volatility
      benchmarkVolatility
      next {
        correlation
        beta
        volatility
        benchmarkVolatility
      }
      fitLastDate
      dcc {
        a
        b
        shape
        converged
      }
      notices {
        code
        message
      }
    }
  }
}
    `) as unknown as TypedDocumentString<ComovementQuery, ComovementQueryVariables>;
export const RollNetworkDocument = new TypedDocumentString(`
    mutation RollNetwork($input: BuildRollingNetworkInput!) {
  job: buildRollingNetwork(input: $input, wait: 0.3) {
    id
    status
  }
}
    `) as unknown as TypedDocumentString<RollNetworkMutation, RollNetworkMutationVariables>;
export const RolledDocument = new TypedDocumentString(`
    query Rolled($id: ID!, $hasBands: Boolean!, $cycles: [Float!]!, $hasChange: Boolean!, $since: Date!, $hasGroups: Boolean!, $groups: [NetworkGroupInput!], $portfolio: String, $tag: String) {
  job(id: $id) {
    ... on RollingNetworkJob {
      result: rollingNetwork {
        ...Rolling
      }
    }
  }
}
    fragment Rolling on RollingNetwork {
  id
  method
  frequency
  dates
  totalConnectedness
  totalUnderIndependence
  nodes {
    symbol
    toOthers
    fromOthers
    net
  }
  bands(cycles: $cycles) @include(if: $hasBands) {
    shortestCycle
    longestCycle
    totalConnectedness
    totalUnderIndependence
    notices {
      code
      message
    }
  }
  grouped(groups: $groups, portfolio: $portfolio, tag: $tag) @include(if: $hasGroups) {
    totalConnectedness
    totalUnderIndependence
    nodes {
      symbol: name
      toOthers
      fromOthers
      net
    }
  }
  change(from: $since) @include(if: $hasChange) {
    before {
      lastDate
    }
    after {
      lastDate
    }
    totalConnectedness
    nodes {
      symbol
      toOthers
      fromOthers
      net
    }
    edges {
      source
      target
      lag
      before
      after
      change
    }
  }
  notices {
    code
    message
  }
}`) as unknown as TypedDocumentString<RolledQuery, RolledQueryVariables>;
export const BuildNetworkDocument = new TypedDocumentString(`
    mutation BuildNetwork($input: BuildNetworkInput!) {
  job: buildNetwork(input: $input, wait: 0.3) {
    id
    status
  }
}
    `) as unknown as TypedDocumentString<BuildNetworkMutation, BuildNetworkMutationVariables>;
export const GraphMlDocument = new TypedDocumentString(`
    query GraphMl($id: ID!, $rate: Float, $hasGroups: Boolean!, $groups: [NetworkGroupInput!], $portfolio: String, $tag: String) {
  job(id: $id) {
    ... on NetworkJob {
      result: network {
        graphMl(falseDiscoveryRate: $rate) @skip(if: $hasGroups)
        grouped(groups: $groups, portfolio: $portfolio, tag: $tag) @include(if: $hasGroups) {
          graphMl
        }
      }
    }
  }
}
    `) as unknown as TypedDocumentString<GraphMlQuery, GraphMlQueryVariables>;
export const BuiltDocument = new TypedDocumentString(`
    query Built($id: ID!, $isNar: Boolean!, $hasBootstrap: Boolean!, $rate: Float, $hasPairwise: Boolean!, $hasBands: Boolean!, $cycles: [Float!]!, $hasGroups: Boolean!, $groups: [NetworkGroupInput!], $portfolio: String, $tag: String) {
  job(id: $id) {
    ... on NetworkJob {
      result: network {
        ...Network
      }
    }
  }
}
    fragment Network on Network {
  id
  method
  frequency
  firstDate
  lastDate
  totalConnectedness
  totalUnderIndependence
  correctedTotalConnectedness
  adjacency
  totalInterval @include(if: $hasBootstrap) {
    lower
    upper
  }
  nodes {
    symbol
    toOthers
    fromOthers
    net
    netInterval @include(if: $hasBootstrap) {
      lower
      upper
    }
  }
  edges @skip(if: $hasBootstrap) {
    weight
    source
    target
    ... @include(if: $isNar) {
      lag
      sameDay
      sign
      tailCorrelation
      tailPValue
      coefficient
      coefficientPValue
    }
  }
  significantEdges(falseDiscoveryRate: $rate) @include(if: $hasBootstrap) {
    weight
    source
    target
    interval {
      lower
      upper
    }
    pValue
    qValue
  }
  pairwiseIndex @include(if: $hasPairwise)
  bands(cycles: $cycles) @include(if: $hasBands) {
    shortestCycle
    longestCycle
    totalConnectedness
    totalUnderIndependence
    withinConnectedness
    adjacency
    nodes {
      symbol
      toOthers
      fromOthers
      net
    }
    notices {
      code
      message
    }
  }
  grouped(groups: $groups, portfolio: $portfolio, tag: $tag) @include(if: $hasGroups) {
    totalConnectedness
    totalUnderIndependence
    adjacency
    nodes {
      symbol: name
      symbols
      toOthers
      fromOthers
      net
    }
  }
  forecasts @include(if: $isNar) {
    symbol
    date
    opensAt
    expectedReturn
    volatility
    notices {
      code
      message
    }
  }
  notices {
    code
    message
  }
}`) as unknown as TypedDocumentString<BuiltQuery, BuiltQueryVariables>;
export const BuildPortfolioNetworkDocument = new TypedDocumentString(`
    mutation BuildPortfolioNetwork($input: BuildPortfolioNetworkInput!) {
  job: buildPortfolioNetwork(input: $input, wait: 0.3) {
    id
    status
  }
}
    `) as unknown as TypedDocumentString<BuildPortfolioNetworkMutation, BuildPortfolioNetworkMutationVariables>;
export const BuiltPortfolioNetworkDocument = new TypedDocumentString(`
    query BuiltPortfolioNetwork($id: ID!, $hasShock: Boolean!, $shock: String!, $change: Float, $basisPoints: Float, $size: Float) {
  job(id: $id) {
    ... on PortfolioNetworkJob {
      result: portfolioNetwork {
        id
        currency
        horizon
        firstDate
        lastDate
        volatility
        totalConnectedness
        totalUnderIndependence
        senders {
          symbol
          exposure
          volatility
          explainedShare
          share
        }
        shockCost(
          symbol: $shock
          change: $change
          basisPoints: $basisPoints
          size: $size
        ) @include(if: $hasShock) {
          move
          size
          profit
          profits
          holdings {
            symbol
            profit
          }
        }
        notices {
          code
          message
        }
      }
    }
  }
}
    `) as unknown as TypedDocumentString<BuiltPortfolioNetworkQuery, BuiltPortfolioNetworkQueryVariables>;
export const MarginalShortfallDocument = new TypedDocumentString(`
    query MarginalShortfall($name: String!, $market: String!, $confidence: Float, $rise: Boolean, $days: Int, $asOf: Date) {
  portfolio(name: $name) {
    currency
    marginalExpectedShortfall(
      market: $market
      confidence: $confidence
      rise: $rise
      days: $days
      asOf: $asOf
    ) {
      originDate
      threshold
      meanMove
      tailDays
      loss
      holdings {
        symbol
        loss
      }
      notices {
        code
        message
      }
    }
  }
}
    `) as unknown as TypedDocumentString<MarginalShortfallQuery, MarginalShortfallQueryVariables>;
export const TrainPanelDocument = new TypedDocumentString(`
    mutation TrainPanel($input: TrainPanelInput!) {
  job: trainPanel(input: $input, wait: 0.3) {
    id
    status
  }
}
    `) as unknown as TypedDocumentString<TrainPanelMutation, TrainPanelMutationVariables>;
export const TrainedPanelDocument = new TypedDocumentString(`
    query TrainedPanel($id: ID!) {
  job(id: $id) {
    ... on PanelJob {
      result: panelCheckpoint {
        ...CheckpointReport
      }
    }
  }
}
    fragment CheckpointSummary on PanelCheckpoint {
  id
  title
  name
  cutOff
  horizon
  seriesCount
  validationLoss
  baseValidationLoss
  fellBack
}
fragment CheckpointReport on PanelCheckpoint {
  ...CheckpointSummary
  modelSpec
  seed
  symbols
  otherMarkets
  trainingDays
  validationDays
  training {
    engine
    weightCount
    trainingLosses
    validationLosses
  }
  leftOut {
    symbol
    reason {
      reason
      message
    }
  }
  notices {
    code
    message
  }
}`) as unknown as TypedDocumentString<TrainedPanelQuery, TrainedPanelQueryVariables>;
export const PanelCheckpointsDocument = new TypedDocumentString(`
    query PanelCheckpoints($after: String) {
  page: panelCheckpoints(after: $after) {
    nodes {
      ...CheckpointSummary
    }
    pageInfo {
      hasNextPage
      endCursor
    }
  }
}
    fragment CheckpointSummary on PanelCheckpoint {
  id
  title
  name
  cutOff
  horizon
  seriesCount
  validationLoss
  baseValidationLoss
  fellBack
}`) as unknown as TypedDocumentString<PanelCheckpointsQuery, PanelCheckpointsQueryVariables>;
export const PanelCheckpointNamedDocument = new TypedDocumentString(`
    query PanelCheckpointNamed($name: String!) {
  panelCheckpointNamed(name: $name) {
    ...CheckpointReport
  }
}
    fragment CheckpointSummary on PanelCheckpoint {
  id
  title
  name
  cutOff
  horizon
  seriesCount
  validationLoss
  baseValidationLoss
  fellBack
}
fragment CheckpointReport on PanelCheckpoint {
  ...CheckpointSummary
  modelSpec
  seed
  symbols
  otherMarkets
  trainingDays
  validationDays
  training {
    engine
    weightCount
    trainingLosses
    validationLosses
  }
  leftOut {
    symbol
    reason {
      reason
      message
    }
  }
  notices {
    code
    message
  }
}`) as unknown as TypedDocumentString<PanelCheckpointNamedQuery, PanelCheckpointNamedQueryVariables>;
export const NameCheckpointDocument = new TypedDocumentString(`
    mutation NameCheckpoint($id: ID!, $title: String) {
  nameResult(id: $id, title: $title) {
    title
  }
}
    `) as unknown as TypedDocumentString<NameCheckpointMutation, NameCheckpointMutationVariables>;
export const DeleteCheckpointDocument = new TypedDocumentString(`
    mutation DeleteCheckpoint($id: ID!) {
  deleteResult(id: $id) {
    id
  }
}
    `) as unknown as TypedDocumentString<DeleteCheckpointMutation, DeleteCheckpointMutationVariables>;
export const RunPortfolioBacktestDocument = new TypedDocumentString(`
    mutation RunPortfolioBacktest($input: RunPortfolioBacktestInput!) {
  job: runPortfolioBacktest(input: $input, wait: 0.3) {
    id
    status
  }
}
    `) as unknown as TypedDocumentString<RunPortfolioBacktestMutation, RunPortfolioBacktestMutationVariables>;
export const PortfolioVerdictDocument = new TypedDocumentString(`
    query PortfolioVerdict($id: ID!, $riskLoss: RiskLoss) {
  job(id: $id) {
    ... on PortfolioBacktestJob {
      result: portfolioBacktest {
        ...BookVerdict
      }
    }
  }
}
    fragment BookTest on PortfolioBacktest {
  id
  portfolioName
  currency
  horizon
  confidences
  testFrom
  testTo
  notices {
    code
    message
  }
}
fragment BookVerdict on PortfolioBacktest {
  ...BookTest
  verdict(riskLoss: $riskLoss) {
    riskLoss
    summary
    recommended {
      label
    }
    leaderboard {
      rank
      label
      loss
      inConfidenceSet
      confidenceSetPValue
      failedTests {
        test
        confidence
        pValue
      }
      summary
      result {
        method
        coverages {
          confidence
          violations
          expectedViolations
          trafficLight {
            zone
          }
        }
      }
    }
  }
}`) as unknown as TypedDocumentString<PortfolioVerdictQuery, PortfolioVerdictQueryVariables>;
export const PortfolioDaysDocument = new TypedDocumentString(`
    query PortfolioDays($id: ID!) {
  job(id: $id) {
    ... on PortfolioBacktestJob {
      result: portfolioBacktest {
        ...BookDays
      }
    }
  }
}
    fragment BookTest on PortfolioBacktest {
  id
  portfolioName
  currency
  horizon
  confidences
  testFrom
  testTo
  notices {
    code
    message
  }
}
fragment BookDays on PortfolioBacktest {
  ...BookTest
  originDates
  values
  results {
    method
    coverages {
      confidence
      dates
      returns
      valueAtRisk
      expectedShortfall
    }
  }
}`) as unknown as TypedDocumentString<PortfolioDaysQuery, PortfolioDaysQueryVariables>;
export const ContributionsDocument = new TypedDocumentString(`
    query Contributions($name: String!, $asOf: Date, $confidence: Float, $horizon: Int, $method: PortfolioMethod, $model: ModelSpec, $trades: [PositionInput!], $key: String!, $byHolding: Boolean!, $byTag: Boolean!, $byCurrency: Boolean!, $bySymbol: Boolean!) {
  portfolio(name: $name) {
    risk(
      asOf: $asOf
      confidence: $confidence
      horizon: $horizon
      method: $method
      model: $model
      trades: $trades
    ) {
      ...RiskTotals
      notices {
        code
        message
      }
      holdings @include(if: $byHolding) {
        name: label
        position
        value
        marginalValueAtRisk
        valueAtRiskContribution
        shareOfValueAtRisk
        expectedShortfallContribution
        shareOfExpectedShortfall
      }
      byTag(key: $key) @include(if: $byTag) {
        ...RiskPart
      }
      byCurrency @include(if: $byCurrency) {
        ...RiskPart
      }
      bySymbol @include(if: $bySymbol) {
        ...RiskPart
      }
    }
  }
}
    fragment RiskPart on RiskGroup {
  name
  positionCount
  value
  valueAtRiskContribution
  shareOfValueAtRisk
  expectedShortfallContribution
  shareOfExpectedShortfall
}
fragment RiskTotals on PortfolioRisk {
  portfolioName
  currency
  originDate
  horizon
  confidence
  value
  volatility
  valueAtRisk
  expectedShortfall
}`) as unknown as TypedDocumentString<ContributionsQuery, ContributionsQueryVariables>;
export const WorstScenariosDocument = new TypedDocumentString(`
    query WorstScenarios($name: String!, $asOf: Date, $confidence: Float, $horizon: Int, $method: PortfolioMethod, $model: ModelSpec, $trades: [PositionInput!], $count: Int) {
  portfolio(name: $name) {
    risk(
      asOf: $asOf
      confidence: $confidence
      horizon: $horizon
      method: $method
      model: $model
      trades: $trades
    ) {
      ...RiskTotals
      notices {
        code
        message
      }
      worstScenarios(count: $count) {
        date
        profit
        probability
        holdings {
          symbol
          currency
          profit
        }
      }
    }
  }
}
    fragment RiskTotals on PortfolioRisk {
  portfolioName
  currency
  originDate
  horizon
  confidence
  value
  volatility
  valueAtRisk
  expectedShortfall
}`) as unknown as TypedDocumentString<WorstScenariosQuery, WorstScenariosQueryVariables>;
export const HedgeDocument = new TypedDocumentString(`
    query Hedge($name: String!, $symbol: String!, $minimise: RiskMeasure, $multiplier: Float, $asOf: Date, $confidence: Float, $horizon: Int, $method: PortfolioMethod, $model: ModelSpec, $trades: [PositionInput!]) {
  portfolio(name: $name) {
    hedge(
      symbol: $symbol
      minimise: $minimise
      multiplier: $multiplier
      asOf: $asOf
      confidence: $confidence
      horizon: $horizon
      method: $method
      model: $model
      trades: $trades
    ) {
      symbol
      value
      quantity
      multiplier
      dv01
      correlation
      before {
        ...RiskTotals
      }
      after {
        ...RiskTotals
      }
      notices {
        code
        message
      }
    }
  }
}
    fragment RiskTotals on PortfolioRisk {
  portfolioName
  currency
  originDate
  horizon
  confidence
  value
  volatility
  valueAtRisk
  expectedShortfall
}`) as unknown as TypedDocumentString<HedgeQuery, HedgeQueryVariables>;
export const BenchmarkDocument = new TypedDocumentString(`
    query Benchmark($name: String!, $symbol: String!, $asOf: Date, $confidence: Float, $horizon: Int, $method: PortfolioMethod, $model: ModelSpec, $trades: [PositionInput!]) {
  portfolio(name: $name) {
    currency
    benchmark(
      symbol: $symbol
      asOf: $asOf
      confidence: $confidence
      horizon: $horizon
      method: $method
      model: $model
      trades: $trades
    ) {
      symbol
      beta
      equivalentValue
      correlation
      trackingError
      activeRisk {
        ...RiskTotals
      }
      notices {
        code
        message
      }
    }
  }
}
    fragment RiskTotals on PortfolioRisk {
  portfolioName
  currency
  originDate
  horizon
  confidence
  value
  volatility
  valueAtRisk
  expectedShortfall
}`) as unknown as TypedDocumentString<BenchmarkQuery, BenchmarkQueryVariables>;
export const PortfolioHistoryDocument = new TypedDocumentString(`
    query PortfolioHistory($name: String!, $from: Date, $to: Date, $confidence: Float, $refitEvery: Int) {
  portfolio(name: $name) {
    currency
    history(from: $from, to: $to, confidence: $confidence, refitEvery: $refitEvery) {
      confidence
      refitEvery
      days {
        ...HistoryDay
      }
      notices {
        code
        message
      }
    }
  }
}
    fragment HistoryDay on PortfolioDay {
  date
  originDate
  revision
  value
  profit
  valueAtRisk
  expectedShortfall
  exceeded
  change {
    total
    positions
    volatility
    rest
  }
}`) as unknown as TypedDocumentString<PortfolioHistoryQuery, PortfolioHistoryQueryVariables>;
export const MeasurePortfolioDocument = new TypedDocumentString(`
    mutation MeasurePortfolio($input: MeasurePortfolioRiskInput!) {
  job: measurePortfolioRisk(input: $input, wait: 0.3) {
    id
    status
  }
}
    `) as unknown as TypedDocumentString<MeasurePortfolioMutation, MeasurePortfolioMutationVariables>;
export const MeasuredDocument = new TypedDocumentString(`
    query Measured($id: ID!) {
  job(id: $id) {
    ... on PortfolioRiskJob {
      result: portfolioRisk {
        ...BookRisk
        correlation
      }
    }
  }
}
    fragment BookRisk on PortfolioRisk {
  id
  portfolioName
  currency
  originDate
  horizon
  confidence
  method
  observations
  value
  volatility
  valueAtRisk
  expectedShortfall
  valueAtRiskShare
  expectedShortfallShare
  holdings {
    symbol
    label
    weight
    standaloneValueAtRisk
    valueAtRiskContribution
    expectedShortfallContribution
    coVaR
    deltaCoVaR
  }
  dcc {
    a
    b
    shape
    converged
  }
  notices {
    code
    message
  }
}`) as unknown as TypedDocumentString<MeasuredQuery, MeasuredQueryVariables>;
export const StoredRiskDocument = new TypedDocumentString(`
    query StoredRisk($name: String!, $asOf: Date, $confidence: Float, $horizon: Int, $method: PortfolioMethod, $model: ModelSpec, $trades: [PositionInput!]) {
  portfolio(name: $name) {
    risk(
      asOf: $asOf
      confidence: $confidence
      horizon: $horizon
      method: $method
      model: $model
      trades: $trades
    ) {
      ...BookRisk
    }
  }
}
    fragment BookRisk on PortfolioRisk {
  id
  portfolioName
  currency
  originDate
  horizon
  confidence
  method
  observations
  value
  volatility
  valueAtRisk
  expectedShortfall
  valueAtRiskShare
  expectedShortfallShare
  holdings {
    symbol
    label
    weight
    standaloneValueAtRisk
    valueAtRiskContribution
    expectedShortfallContribution
    coVaR
    deltaCoVaR
  }
  dcc {
    a
    b
    shape
    converged
  }
  notices {
    code
    message
  }
}`) as unknown as TypedDocumentString<StoredRiskQuery, StoredRiskQueryVariables>;
export const MeasureStoredDocument = new TypedDocumentString(`
    mutation MeasureStored($input: MeasurePortfolioRiskInput!) {
  job: measurePortfolioRisk(input: $input, wait: 0.3) {
    id
    status
  }
}
    `) as unknown as TypedDocumentString<MeasureStoredMutation, MeasureStoredMutationVariables>;
export const MeasuredStoredDocument = new TypedDocumentString(`
    query MeasuredStored($id: ID!) {
  job(id: $id) {
    ... on PortfolioRiskJob {
      result: portfolioRisk {
        ...BookRisk
      }
    }
  }
}
    fragment BookRisk on PortfolioRisk {
  id
  portfolioName
  currency
  originDate
  horizon
  confidence
  method
  observations
  value
  volatility
  valueAtRisk
  expectedShortfall
  valueAtRiskShare
  expectedShortfallShare
  holdings {
    symbol
    label
    weight
    standaloneValueAtRisk
    valueAtRiskContribution
    expectedShortfallContribution
    coVaR
    deltaCoVaR
  }
  dcc {
    a
    b
    shape
    converged
  }
  notices {
    code
    message
  }
}`) as unknown as TypedDocumentString<MeasuredStoredQuery, MeasuredStoredQueryVariables>;
export const SavePortfolioDocument = new TypedDocumentString(`
    mutation SavePortfolio($input: SavePortfolioInput!) {
  portfolio: savePortfolio(input: $input) {
    ...PortfolioSummary
    notices {
      code
      message
    }
  }
}
    fragment PortfolioSummary on Portfolio {
  name
  currency
  calendar
  positionCount
  revision {
    number
    effectiveFrom
  }
}`) as unknown as TypedDocumentString<SavePortfolioMutation, SavePortfolioMutationVariables>;
export const PortfolioCurrencyDocument = new TypedDocumentString(`
    query PortfolioCurrency($name: String!) {
  portfolio(name: $name) {
    currency
  }
}
    `) as unknown as TypedDocumentString<PortfolioCurrencyQuery, PortfolioCurrencyQueryVariables>;
export const PortfoliosDocument = new TypedDocumentString(`
    query Portfolios($search: String, $after: String) {
  page: portfolios(search: $search, after: $after) {
    nodes {
      ...PortfolioSummary
    }
    pageInfo {
      hasNextPage
      endCursor
    }
  }
}
    fragment PortfolioSummary on Portfolio {
  name
  currency
  calendar
  positionCount
  revision {
    number
    effectiveFrom
  }
}`) as unknown as TypedDocumentString<PortfoliosQuery, PortfoliosQueryVariables>;
export const ShowPortfolioDocument = new TypedDocumentString(`
    query ShowPortfolio($name: String!, $revision: Int) {
  portfolio(name: $name, revision: $revision) {
    ...PortfolioSummary
    positions {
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
    notices {
      code
      message
    }
  }
}
    fragment PortfolioSummary on Portfolio {
  name
  currency
  calendar
  positionCount
  revision {
    number
    effectiveFrom
  }
}`) as unknown as TypedDocumentString<ShowPortfolioQuery, ShowPortfolioQueryVariables>;
export const RenamePortfolioDocument = new TypedDocumentString(`
    mutation RenamePortfolio($name: String!, $newName: String!) {
  portfolio: renamePortfolio(name: $name, newName: $newName) {
    ...PortfolioSummary
  }
}
    fragment PortfolioSummary on Portfolio {
  name
  currency
  calendar
  positionCount
  revision {
    number
    effectiveFrom
  }
}`) as unknown as TypedDocumentString<RenamePortfolioMutation, RenamePortfolioMutationVariables>;
export const DeletePortfolioDocument = new TypedDocumentString(`
    mutation DeletePortfolio($name: String!) {
  portfolio: deletePortfolio(name: $name) {
    ...PortfolioSummary
  }
}
    fragment PortfolioSummary on Portfolio {
  name
  currency
  calendar
  positionCount
  revision {
    number
    effectiveFrom
  }
}`) as unknown as TypedDocumentString<DeletePortfolioMutation, DeletePortfolioMutationVariables>;
export const ReplayDocument = new TypedDocumentString(`
    query Replay($name: String!, $from: Date!, $to: Date!, $asOf: Date, $trades: [PositionInput!], $proxies: [String!]) {
  portfolio(name: $name) {
    currency
    replay(from: $from, to: $to, asOf: $asOf, trades: $trades, proxies: $proxies) {
      ...StressDetail
    }
  }
}
    fragment StressSummary on StressResult {
  from
  to
  value
  profit
  profitShare
  estimated
  explainedShare
  worstPoint {
    date
    profit
  }
  notices {
    code
    message
  }
}
fragment StressDetail on StressResult {
  ...StressSummary
  holdings {
    symbol
    currency
    exposure
    change
    basisPoints
    profit
    estimated
  }
  path {
    date
    profit
  }
}`) as unknown as TypedDocumentString<ReplayQuery, ReplayQueryVariables>;
export const NamedReplaysDocument = new TypedDocumentString(`
    query NamedReplays($name: String!, $asOf: Date, $trades: [PositionInput!], $proxies: [String!]) {
  portfolio(name: $name) {
    currency
    namedReplays(asOf: $asOf, trades: $trades, proxies: $proxies) {
      span
      title
      from
      to
      result {
        ...StressSummary
      }
      refusal {
        code
        message
      }
    }
  }
}
    fragment StressSummary on StressResult {
  from
  to
  value
  profit
  profitShare
  estimated
  explainedShare
  worstPoint {
    date
    profit
  }
  notices {
    code
    message
  }
}`) as unknown as TypedDocumentString<NamedReplaysQuery, NamedReplaysQueryVariables>;
export const WorstPeriodsDocument = new TypedDocumentString(`
    query WorstPeriods($name: String!, $from: Date, $confidence: Float, $asOf: Date, $trades: [PositionInput!], $proxies: [String!]) {
  portfolio(name: $name) {
    currency
    worstPeriods(
      from: $from
      confidence: $confidence
      asOf: $asOf
      trades: $trades
      proxies: $proxies
    ) {
      from
      to
      confidence
      day {
        ...StressSummary
      }
      tenDays {
        ...StressSummary
      }
      year {
        ...StressSummary
      }
      inWorstYear {
        from
        to
        valueAtRisk
        expectedShortfall
        estimated
      }
      inWildestYear {
        from
        to
        valueAtRisk
        expectedShortfall
        estimated
      }
      notices {
        code
        message
      }
    }
  }
}
    fragment StressSummary on StressResult {
  from
  to
  value
  profit
  profitShare
  estimated
  explainedShare
  worstPoint {
    date
    profit
  }
  notices {
    code
    message
  }
}`) as unknown as TypedDocumentString<WorstPeriodsQuery, WorstPeriodsQueryVariables>;
export const ShockDocument = new TypedDocumentString(`
    query Shock($name: String!, $moves: [MoveInput!]!, $spread: Boolean, $asOf: Date, $trades: [PositionInput!]) {
  portfolio(name: $name) {
    currency
    shock(moves: $moves, spread: $spread, asOf: $asOf, trades: $trades) {
      ...StressDetail
    }
  }
}
    fragment StressSummary on StressResult {
  from
  to
  value
  profit
  profitShare
  estimated
  explainedShare
  worstPoint {
    date
    profit
  }
  notices {
    code
    message
  }
}
fragment StressDetail on StressResult {
  ...StressSummary
  holdings {
    symbol
    currency
    exposure
    change
    basisPoints
    profit
    estimated
  }
  path {
    date
    profit
  }
}`) as unknown as TypedDocumentString<ShockQuery, ShockQueryVariables>;
export const ImportDocument = new TypedDocumentString(`
    mutation Import($input: ImportSeriesInput!) {
  report: importSeries(input: $input) {
    indices {
      ...Summary
    }
    rowsRead
    rowsKept
    changed
    notices {
      code
      message
    }
    changes {
      symbol
      kind
      kindBefore
      daysAdded
      daysChanged
      daysRemoved
      firstChanged
      lastChanged
      largestChange
      rewritesHistory
    }
  }
}
    fragment Summary on Index {
  symbol
  name
  kind
  frequency
  currency
  currencyPair
  firstDate
  lastDate
  observations
  simulated
  revision {
    number
  }
}`) as unknown as TypedDocumentString<ImportMutation, ImportMutationVariables>;
export const IndicesDocument = new TypedDocumentString(`
    query Indices($search: String, $after: String) {
  page: indices(search: $search, after: $after) {
    nodes {
      ...Summary
    }
    pageInfo {
      hasNextPage
      endCursor
    }
  }
}
    fragment Summary on Index {
  symbol
  name
  kind
  frequency
  currency
  currencyPair
  firstDate
  lastDate
  observations
  simulated
  revision {
    number
  }
}`) as unknown as TypedDocumentString<IndicesQuery, IndicesQueryVariables>;
export const ExportDocument = new TypedDocumentString(`
    query Export($symbol: String!, $from: Date, $to: Date, $revision: Int) {
  index(symbol: $symbol) {
    revision(number: $revision) {
      symbol
      number
      rangeEstimator
      history(from: $from, to: $to) {
        dates
        simulated
        open
        high
        low
        close
        adjustedClose
        volume
        logReturn
        realizedVariance
        bipowerVariation
        realizedQuarticity
        positiveSemivariance
        negativeSemivariance
      }
    }
  }
}
    `) as unknown as TypedDocumentString<ExportQuery, ExportQueryVariables>;
export const EditDocument = new TypedDocumentString(`
    mutation Edit($input: UpdateIndexInput!) {
  index: updateIndex(input: $input) {
    ...Summary
    notices {
      code
      message
    }
  }
}
    fragment Summary on Index {
  symbol
  name
  kind
  frequency
  currency
  currencyPair
  firstDate
  lastDate
  observations
  simulated
  revision {
    number
  }
}`) as unknown as TypedDocumentString<EditMutation, EditMutationVariables>;
export const DeleteIndexDocument = new TypedDocumentString(`
    mutation DeleteIndex($symbol: String!, $force: Boolean) {
  index: deleteIndex(symbol: $symbol, force: $force) {
    ...Summary
  }
}
    fragment Summary on Index {
  symbol
  name
  kind
  frequency
  currency
  currencyPair
  firstDate
  lastDate
  observations
  simulated
  revision {
    number
  }
}`) as unknown as TypedDocumentString<DeleteIndexMutation, DeleteIndexMutationVariables>;
export const FittedIdDocument = new TypedDocumentString(`
    query FittedId($id: ID!) {
  job(id: $id) {
    ... on FitJob {
      result: fittedModel {
        id
      }
    }
  }
}
    `) as unknown as TypedDocumentString<FittedIdQuery, FittedIdQueryVariables>;
export const SimulateDocument = new TypedDocumentString(`
    mutation Simulate($input: SimulateInput!) {
  job: simulate(input: $input, wait: 0.3) {
    id
    status
  }
}
    `) as unknown as TypedDocumentString<SimulateMutation, SimulateMutationVariables>;
export const SimulatedDocument = new TypedDocumentString(`
    query Simulated($id: ID!, $confidence: Float!, $samplePaths: Int) {
  job(id: $id) {
    ... on SimulationJob {
      result: simulation {
        ...Simulation
      }
    }
  }
}
    fragment Test on TestResult {
  statistic
  pValue
}
fragment Simulation on Simulation {
  id
  fittedModel {
    id
    name
    notices {
      code
      message
    }
  }
  originDate
  startPrice
  paths
  seed
  jumps
  innovations
  dates
  frequency
  pricePaths(first: $samplePaths)
  risk(confidence: $confidence) {
    confidence
    horizon
    volatility
    valueAtRisk
    valueAtRiskStandardError
    expectedShortfall
    expectedShortfallStandardError
    valueAtRiskShare
    expectedShortfallShare
    notices {
      code
      message
    }
  }
  maxDrawdown(probability: $confidence) {
    estimate
    standardError
  }
  hawkes {
    events
    baseline
    excitation
    decay
    branchingRatio
    poissonTest {
      ...Test
    }
  }
  notices {
    code
    message
  }
}`) as unknown as TypedDocumentString<SimulatedQuery, SimulatedQueryVariables>;
export const StatisticsDocument = new TypedDocumentString(`
    query Statistics($symbol: String!, $of: SeriesQuantity, $from: Date, $to: Date, $lags: Int) {
  index(symbol: $symbol) {
    statistics(of: $of, from: $from, to: $to) {
      of
      observations
      frequency
      firstDate
      lastDate
      mean
      standardDeviation
      skewness
      kurtosis
      minimum
      median
      maximum
      zeroMean {
        ...Test
      }
      jarqueBera {
        ...Test
      }
      adf {
        statistic
        pValue
        lags
        critical {
          ...Critical
        }
      }
      archLm(lags: $lags) {
        ...Lag
      }
      ljungBox(lags: $lags) {
        ...Lag
      }
      ljungBoxSquared: ljungBox(lags: $lags, squared: true) {
        ...Lag
      }
      acf(lags: $lags)
      pacf(lags: $lags)
      notices {
        code
        message
      }
    }
  }
}
    fragment Test on TestResult {
  statistic
  pValue
}
fragment Lag on LagTest {
  lag
  statistic
  pValue
}
fragment Critical on CriticalValues {
  tenPercent
  fivePercent
  onePercent
}`) as unknown as TypedDocumentString<StatisticsQuery, StatisticsQueryVariables>;
export const SyncDocument = new TypedDocumentString(`
    mutation Sync($input: SyncSeriesInput!) {
  job: syncSeries(input: $input, wait: 0.3) {
    id
    status
  }
}
    `) as unknown as TypedDocumentString<SyncMutation, SyncMutationVariables>;
export const SyncedDocument = new TypedDocumentString(`
    query Synced($id: ID!) {
  job(id: $id) {
    ... on SyncJob {
      result: sync {
        series {
          symbol
          index {
            symbol
            lastDate
            observations
          }
          daysAdded
          changed
          notices {
            code
            message
          }
          error {
            code
            message
          }
        }
      }
    }
  }
}
    `) as unknown as TypedDocumentString<SyncedQuery, SyncedQueryVariables>;
export const AddScheduleDocument = new TypedDocumentString(`
    mutation AddSchedule($input: SyncSeriesInput!, $cron: String!, $timeZone: String) {
  schedule: scheduleSync(input: $input, cron: $cron, timeZone: $timeZone) {
    ...Schedule
  }
}
    fragment Schedule on SyncSchedule {
  id
  cron
  timeZone
  provider
  symbols
  storeAs
  nextRunAt
}`) as unknown as TypedDocumentString<AddScheduleMutation, AddScheduleMutationVariables>;
export const SchedulesDocument = new TypedDocumentString(`
    query Schedules($after: String) {
  page: syncSchedules(after: $after) {
    nodes {
      ...Schedule
    }
    pageInfo {
      hasNextPage
      endCursor
    }
  }
}
    fragment Schedule on SyncSchedule {
  id
  cron
  timeZone
  provider
  symbols
  storeAs
  nextRunAt
}`) as unknown as TypedDocumentString<SchedulesQuery, SchedulesQueryVariables>;
export const UnscheduleDocument = new TypedDocumentString(`
    mutation Unschedule($id: ID!) {
  removed: unscheduleSync(id: $id) {
    ...Schedule
  }
}
    fragment Schedule on SyncSchedule {
  id
  cron
  timeZone
  provider
  symbols
  storeAs
  nextRunAt
}`) as unknown as TypedDocumentString<UnscheduleMutation, UnscheduleMutationVariables>;
export const FindBacktestDocument = new TypedDocumentString(`
    query FindBacktest($id: ID!, $symbol: String!) {
  backtest(id: $id) {
    id
  }
  backtestStudy(id: $id) {
    id
  }
  job(id: $id) {
    ... on BacktestJob {
      status
      backtest {
        id
      }
    }
  }
  index(symbol: $symbol) {
    backtests(first: 1) {
      nodes {
        id
      }
    }
  }
}
    `) as unknown as TypedDocumentString<FindBacktestQuery, FindBacktestQueryVariables>;
export const ReportHeadingDocument = new TypedDocumentString(`
    query ReportHeading($id: ID!) {
  backtest(id: $id) {
    id
    symbol
    frequency
    createdAt
    engineVersion
    testFrom
    testTo
    settings
    notices {
      ...WalkNotice
    }
    index {
      name
      deleted
      revision {
        number
      }
    }
    revisions {
      symbol
      number
      createdAt
      firstDate
      lastDate
      observations
      frequency
      simulated
      rangeEstimator
      notices {
        code
        message
      }
    }
  }
}
    fragment WalkNotice on BacktestNotice {
  label
  code
  message
  count
}`) as unknown as TypedDocumentString<ReportHeadingQuery, ReportHeadingQueryVariables>;
export const ReportVerdictDocument = new TypedDocumentString(`
    query ReportVerdict($id: ID!, $horizon: Int, $loss: Loss, $riskLoss: RiskLoss) {
  backtest(id: $id) {
    verdict(horizon: $horizon, loss: $loss, riskLoss: $riskLoss) {
      horizon
      loss
      riskLoss
      summary
      recommended {
        label
      }
      notices {
        code
        message
      }
      leaderboard {
        rank
        label
        loss
        inConfidenceSet
        confidenceSetPValue
        summary
      }
    }
  }
}
    `) as unknown as TypedDocumentString<ReportVerdictQuery, ReportVerdictQueryVariables>;
export const ReportResultDocument = new TypedDocumentString(`
    query ReportResult($id: ID!, $horizon: Int, $label: String) {
  backtest(id: $id) {
    results(horizon: $horizon, label: $label) {
      name
      fitDates
      failedRefits
      targetDates
      returns
      coverages {
        confidence
        observations
        violations
        expectedViolations
        failedTests
        trafficLight {
          zone
          days
          violations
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
        valueAtRisk
        expectedShortfall
        violationIndices
        notices {
          code
          message
        }
      }
    }
  }
}
    fragment Test on TestResult {
  statistic
  pValue
}`) as unknown as TypedDocumentString<ReportResultQuery, ReportResultQueryVariables>;
export const FindPortfolioDocument = new TypedDocumentString(`
    query FindPortfolio($name: String!) {
  portfolio(name: $name) {
    name
  }
}
    `) as unknown as TypedDocumentString<FindPortfolioQuery, FindPortfolioQueryVariables>;