// Package match keeps an old name, until its last caller has moved.
package match

import "ecls/internal/logic/match"

// Bindings are the arguments found so far.
type Bindings = match.Bindings
