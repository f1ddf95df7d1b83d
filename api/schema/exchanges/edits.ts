import { deleteExchange, saveExchange, setHolidays } from "../../services/exchange-edits.ts";
import { builder } from "../builder.ts";
import { codeArgument, ExchangeType, WeekdayType } from "./exchange.ts";

const ExchangeInput = builder.inputType("ExchangeInput", {
  description: "An exchange that is not built in.",
  fields: (t) => ({
    code: t.string({ required: true, description: "2 to 16 letters, digits, - or _. It is kept in upper case." }),
    name: t.string({ description: "A name for people; the code if left out." }),
    timeZone: t.string({ required: true, description: "An IANA name, such as Europe/Warsaw." }),
    open: t.string({
      required: true,
      description: "HH:MM in local time. If it is not before `close`, the session opens on the evening before.",
    }),
    close: t.string({ required: true, description: "HH:MM in local time, up to 24:00." }),
    weekend: t.field({ type: [WeekdayType], description: "Days without a session; Saturday and Sunday if left out." }),
    holidays: t.field({ type: ["Date"], description: "Dates without a session. If left out, the list is kept." }),
  }),
});

builder.mutationFields((t) => ({
  saveExchange: t.field({
    type: ExchangeType,
    description: "Adds an exchange, or replaces one that was added before.",
    args: { input: t.arg({ type: ExchangeInput, required: true, description: "The exchange." }) },
    resolve: (_root, { input }, context) => saveExchange(context, input),
  }),
  setExchangeHolidays: t.field({
    type: ExchangeType,
    description: "Replaces the holiday list of any exchange, built in or not. Holidays that come by rule stay.",
    args: {
      ...codeArgument,
      dates: t.arg({ type: ["Date"], required: true, description: "Dates without a session." }),
    },
    resolve: (_root, { code, dates }, context) => setHolidays(context, code, dates),
  }),
  deleteExchange: t.string({
    description: "Deletes an exchange that a user added and that no series is on. Returns its code.",
    args: codeArgument,
    resolve: (_root, { code }, context) => deleteExchange(context, code),
  }),
}));
