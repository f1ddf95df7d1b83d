CREATE TABLE "latest_risks" (
	"series_id" integer PRIMARY KEY NOT NULL,
	"basis" text NOT NULL,
	"origin_day" integer,
	"volatility" double precision,
	"value_at_risk" double precision,
	"expected_shortfall" double precision,
	"previous_value_at_risk" double precision,
	"notices" json DEFAULT '[]'::json NOT NULL
);
--> statement-breakpoint
ALTER TABLE "jobs" ADD COLUMN "input" json;--> statement-breakpoint
ALTER TABLE "results" ADD COLUMN "input" json;--> statement-breakpoint
ALTER TABLE "results" ADD COLUMN "title" text;--> statement-breakpoint
ALTER TABLE "results" ADD COLUMN "deleted_at" timestamp (3) with time zone;--> statement-breakpoint
ALTER TABLE "series" ADD COLUMN "expires_at" timestamp (3) with time zone;--> statement-breakpoint
ALTER TABLE "series" ADD COLUMN "dated" boolean DEFAULT true NOT NULL;--> statement-breakpoint
ALTER TABLE "latest_risks" ADD CONSTRAINT "latest_risks_series_id_series_id_fk" FOREIGN KEY ("series_id") REFERENCES "public"."series"("id") ON DELETE cascade ON UPDATE no action;