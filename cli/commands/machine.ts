import type { Command } from "../command.ts";

export function addMachineCommands(program: Command): void {
  program
    .command("install-cuda")
    .description("fetch the libraries with which neural models run on an NVIDIA GPU")
    .option("--force", "fetch them even if they are there")
    .examples("volgraph install-cuda")
    .action(async (flags: { force?: boolean }) => {
      const { CUDA_REQUIREMENTS, installCuda } = await import("../../gpu-runner/engines/cuda.ts");
      const folder = await installCuda(flags);
      console.log(`ONNX Runtime's CUDA libraries are in ${folder}.\nThey need ${CUDA_REQUIREMENTS}.`);
    });
}
