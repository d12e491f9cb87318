# Reads a cover profile, in which each block stands once for each test binary.
NR > 1 { size[$1] = $2; runs[$1] += $3 }

END {
  for (block in size) {
    split(block, path, "/")
    all[path[2]] += size[block]
    if (runs[block]) covered[path[2]] += size[block]
  }
  for (folder in all) printf "%-9s %.1f%% of %d statements\n", folder, 100 * covered[folder] / all[folder], all[folder]
}
