export const backtestHandlers = {};
