#!/bin/bash
# One job on ranks and threads, which requeues itself until the run is finished:
#
#   sbatch cluster/hybrid.sbatch experiment study.ini -o study.h5
#
# Options to sbatch override those below. BLOCKGGM names the program if it is not on PATH.
# BLOCKGGM_LAUNCHER replaces mpirun, as in BLOCKGGM_LAUNCHER="srun --mpi=pmix".
#
#SBATCH --job-name=blockggm
#SBATCH --nodes=2
#SBATCH --ntasks-per-node=2
#SBATCH --cpus-per-task=8
#SBATCH --time=04:00:00
#SBATCH --signal=B:USR1@180
#SBATCH --requeue
#SBATCH --open-mode=append
set -u

threads=${SLURM_CPUS_PER_TASK:-1}
unset OMP_PLACES OMP_PROC_BIND
command=("${BLOCKGGM:-blockggm}" "$@" --threads "$threads" --resume)
job=$SLURM_JOB_ID
if [[ -n ${BLOCKGGM_SHARDS:-} ]]; then # An element of the array that submit-array made.
  command+=(--shard "$SLURM_ARRAY_TASK_ID/$BLOCKGGM_SHARDS")
  command+=(-o "$BLOCKGGM_STEM.shard-$SLURM_ARRAY_TASK_ID.h5")
  job=${SLURM_ARRAY_JOB_ID}_$SLURM_ARRAY_TASK_ID
fi
if ((${SLURM_NTASKS:-1} > 1)); then
  read -ra launch <<<"${BLOCKGGM_LAUNCHER:-mpirun}"
  if [[ ${launch[0]} == *srun ]]; then
    launch+=(--cpus-per-task "$threads") # Not every version of srun inherits it.
  else
    # Slurm has confined the job to its CPUs already. It counts hardware threads where Open MPI
    # counts cores, so asking mpirun for as many would be refused.
    launch+=(-n "$SLURM_NTASKS" --bind-to none)
  fi
  command=("${launch[@]}" "${command[@]}")
fi
"${command[@]}" &
launcher=$!

# Slurm warns this shell before the time limit, and the launcher passes the signal to every rank.
trap 'interrupted=true; kill -USR1 "$launcher"' USR1
interrupted=true
while $interrupted; do
  interrupted=false
  wait "$launcher"
  status=$?
done

if ((status == 75)); then
  scontrol requeue "$job"
fi
exit "$status"
