import { Option } from "commander";
import type { Command } from "../command.ts";
import type { DoctorFlags } from "../doctor/doctor.ts";

export const DOCTOR_PARTS = ["installation", "engines", "database", "functions"] as const;

export function addMachineCommands(program: Command): void {
  program
    .command("doctor")
    .description("check the installation, the engines, the database and the functions, and say what to do")
    .addOption(new Option("--only <parts...>", "check these alone").choices(DOCTOR_PARTS))
    .option("--data-dir <dir>", "the embedded database, unless DATABASE_URL is set (default: .volgraph)")
    .option("--json", "print JSON")
    .note("Run it with the settings that `serve` or `runner` is given. It exits with 6 if a check fails.")
    .examples("volgraph doctor", "volgraph doctor --only engines")
    .action(async (flags: DoctorFlags) => (await import("../doctor/doctor.ts")).doctor(flags));

  program
    .command("install-cuda")
    .description("fetch the libraries with which neural models run on an NVIDIA GPU")
    .option("--force", "fetch them even if they are there")
    .examples("volgraph install-cuda")
    .action(async (flags: { force?: boolean }) => {
      const { CUDA_REQUIREMENTS, installCuda } = await import("../../gpu-runner/engines/cuda.ts");
      const folder = await installCuda(flags);
      console.log(
        `ONNX Runtime's CUDA libraries are in ${folder}.\nThey need ${CUDA_REQUIREMENTS}: \`volgraph doctor\` tries them.`,
      );
    });
}
