package index

// Birth returns an offset inside the sentence or the proof of d.Home() that declares or clones d.
func Birth(d *Decl) int { return d.from - 1 }
