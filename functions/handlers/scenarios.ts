export { scenarioTasks as scenariosHandlers } from "../../domain/scenarios/tasks.ts";
