export const scenariosHandlers = {};
