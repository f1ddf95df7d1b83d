ALTER TABLE "revisions" ADD COLUMN "bases" integer[] DEFAULT '{}' NOT NULL;--> statement-breakpoint
ALTER TABLE "revisions" ADD COLUMN "pruned" boolean DEFAULT false NOT NULL;