package compiler

import "ecls/compiler/internal/blame"

// What [File.Trace] takes and gives.
type (
	Failure = blame.Failure
	Blocked = blame.Blocked
)

// Trace tells the errors before until from what only follows from them. It reports for each failure
// whether it follows from another, and lists what cannot be checked, whether EasyCrypt accepted it or not.
// A static finding counts as a failure without a message.
func (f *File) Trace(failures []Failure, until int) (follows []bool, blocked []Blocked) {
	if len(failures) == 0 {
		return nil, nil
	}
	return f.tracer().Trace(failures, until)
}
