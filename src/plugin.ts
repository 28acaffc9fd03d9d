// What a policy or a router may use. The built-in policies import nothing else.

export {
  distributionOf,
  EVEN_WEEK,
  factorMix,
  factorOn,
  isCounted,
  isSteady,
  makeDemand,
  withoutOrder,
} from "./demand/demand.ts";
export type { Distribution } from "./demand/distributions/distribution.ts";
export { demandAhead, peakFactor } from "./demand/dynamics/ahead.ts";
export { demandVariance, meanDemand, positionLimit, withoutFuture } from "./demand/items.ts";
export { DemandSource, type Streams } from "./demand/source.ts";
export {
  budgetOf,
  type DayProblem,
  dayProblem,
  isConstrained,
  meanDayProblem,
  meanLoad,
  networkOf,
  onItems,
  routeOf,
  routesAlong,
  tripsFor,
  withAmpleFleet,
} from "./engine/day-problem.ts";
export type { DepotState } from "./engine/depots.ts";
export { type FleetFeature, fleetFeaturesOf, type StockFeature, unsupported } from "./engine/features.ts";
export type { Costs, Measures, Summary } from "./engine/ledger.ts";
export type { AsyncPolicy, RecordColumns, RecordTable } from "./engine/policy.ts";
export {
  type Context,
  type Decider,
  type Decision,
  type Delivery,
  definePolicy,
  type LabelledTable,
  type OptionSpec,
  type Options,
  type OptionValue,
  type Policy,
  type Route,
  type State,
  type Trial,
} from "./engine/policy.ts";
export { featuresNeeded } from "./engine/setup.ts";
export { allocate, type Claim } from "./inventory/allocation.ts";
export { shareBeforeDelivery } from "./inventory/arrival.ts";
export { aboveDeadStock } from "./inventory/dead-stock.ts";
export { type Chances, convolve, dailyChances, GridLoss, mixture, onGrid } from "./inventory/grid.ts";
export { demandOver, expectedWaste, leftOver, totalDemand } from "./inventory/outdating.ts";
export { costOfLevels, cutLevels, type Levels, optimalLevels } from "./inventory/reorder-levels.ts";
export {
  type Grid,
  type GridNeeds,
  gridFor,
  hasWholeDemand,
  type StockModel,
  type StockTerms,
  stockModel,
  stockModelOf,
} from "./inventory/stock-model.ts";
export { type OrderTable, optimalOrders } from "./inventory/value-iteration.ts";
export { average, brief, exceeds, sum } from "./model/amounts.ts";
export {
  type Calendar,
  calendarFrom,
  cyclic,
  DAYS_A_YEAR,
  HOURS_A_DAY,
  seasonOf,
  WEEKDAYS,
  weekdayOf,
} from "./model/calendar.ts";
export { type Demand, DISTRIBUTIONS, type DistributionName } from "./model/demand.ts";
export type { Disruption, DisruptionRule } from "./model/disruption.ts";
export {
  between,
  type Distances,
  euclideanDistances,
  haversineDistances,
  matrixDistances,
  type Point,
  type Rounding,
  rounded,
  tabulated,
} from "./model/distances.ts";
export type { Dynamics, Forecast, ItemDynamics, Smoothing } from "./model/dynamics.ts";
export { InputError, RunError, suggest } from "./model/errors.ts";
export {
  admits,
  type Cargo,
  type Fleet,
  makeFleet,
  routingCost,
  timeCost,
  truckload,
  typeOf,
  unitsHeld,
  type VehicleType,
  vehicleTypes,
} from "./model/fleet.ts";
export { hasLotSizes, type LotSizes, leastLot, lotAtLeast, lotAtMost } from "./model/lots.ts";
export { oncePer } from "./model/memo.ts";
export { below, type Random, shuffle, stream } from "./model/random.ts";
export {
  type CrossDocking,
  type DepotStock,
  daysToCover,
  type Hours,
  type Item,
  isOpen,
  type Location,
  type Scenario,
  type ScenarioDepot,
  SHORTAGE_RULES,
  type ShortageRule,
  type Site,
  type Supplier,
} from "./model/scenario.ts";
export type { Sheet } from "./model/table.ts";
export { mapInTeam, type Team } from "./model/team.ts";
export { evaluateSchedule, type ScheduleEvaluation } from "./planning/evaluate.ts";
export type { Curve, Pattern, PlanningProblem, Schedule, Stock } from "./planning/problem.ts";
export { planningRefusal } from "./planning/refusal.ts";
export { type PlanningOptions, planHorizon } from "./planning/search/index.ts";
export { autoRouter } from "./routing/auto.ts";
export {
  type Constraint,
  type Evaluation,
  evaluate,
  peakLoad,
  type TripFigures,
  tripLength,
  tripsByVehicle,
  type Violation,
  vehicleViolations,
} from "./routing/evaluate.ts";
export { expectedLength } from "./routing/expected-length.ts";
export { overload, roomOn } from "./routing/load.ts";
export { nearestNeighbours } from "./routing/neighbours.ts";
export {
  type Depot,
  fullVisit,
  makeDepot,
  makeProblem,
  makeStop,
  type ProblemInput,
  type RoutingProblem,
  type Solution,
  type Stop,
  type Trip,
  travelTime,
  type Visit,
} from "./routing/problem.ts";
export {
  BRIEF_SECONDS,
  FEATURES,
  type Feature,
  featuresOf,
  type Router,
  refusal,
  type SolveOptions,
} from "./routing/router.ts";
export { savingsRouter } from "./routing/savings.ts";
export { SavingsPlanner, type SavingsSetting } from "./routing/savings-planner.ts";
export { schedule, type TripTimes } from "./routing/schedule.ts";
export { PrizeSearch } from "./routing/search/prize-search.ts";
export type { Offers } from "./routing/search/quantity-segment.ts";
export { vehicleCost } from "./routing/vehicle.ts";
