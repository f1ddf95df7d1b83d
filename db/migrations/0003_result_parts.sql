CREATE TABLE "result_parts" (
	"result_id" uuid NOT NULL,
	"number" integer NOT NULL,
	"content" "bytea" NOT NULL,
	CONSTRAINT "result_parts_result_id_number_pk" PRIMARY KEY("result_id","number")
);
--> statement-breakpoint
ALTER TABLE "result_parts" ADD CONSTRAINT "result_parts_result_id_results_id_fk" FOREIGN KEY ("result_id") REFERENCES "public"."results"("id") ON DELETE cascade ON UPDATE no action;