package project

import (
	"context"
	"strings"

	"ecls/ecbridge/internal/install"
	"ecls/internal/stamp"
)

type inspection struct {
	installation *install.Installation
	err          error
	program      stamp.Stamp
}

// inspect asks EasyCrypt about itself once, and again when one of its files has changed.
func (f *Finder) inspect(ctx context.Context, flags []string) (*install.Installation, error) {
	program, err := install.Locate(f.choices.EasyCrypt)
	if err != nil {
		return nil, err
	}
	select {
	case f.inspecting <- struct{}{}:
		defer func() { <-f.inspecting }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	key := strings.Join(flags, "\x00")
	known, ok := f.installations[key]
	if ok && known.program.State == stamp.Of(program).State && (known.err != nil || stamp.Current(known.installation.Stamps)) {
		return known.installation, known.err
	}
	known = inspection{program: stamp.Of(program)}
	known.installation, known.err = install.Inspect(ctx, install.Request{Program: program, Flags: flags, CacheDir: f.choices.CacheDir})
	if ctx.Err() == nil {
		f.installations[key] = known
	}
	return known.installation, known.err
}

// Forget drops what is known of EasyCrypt, after the user has mended it.
func (f *Finder) Forget() {
	f.inspecting <- struct{}{}
	clear(f.installations)
	<-f.inspecting
}
