#!/bin/bash
# Joins the shards of submit-array into the file named by its argument.
set -eu

parts=()
for ((shard = 1; shard <= BLOCKGGM_SHARDS; ++shard)); do
  parts+=("$BLOCKGGM_STEM.shard-$shard.h5")
done
exec "${BLOCKGGM:-blockggm}" merge "${parts[@]}" -o "$1"
