package text

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"ecls/internal/disk"
)

// A URI is a URI exactly as the client spelt it. Clients differ in what
// they percent-encode, and some compare URIs as strings, so the server answers
// with the client's own spelling and not with a canonical one.
type URI string

// Key is equal for all spellings of one URI.
func (u URI) Key() (uri.URI, error) {
	parsed, err := uri.Parse(string(u))
	if err != nil || u == "" {
		return "", jsonrpc2.Errorf(jsonrpc2.InvalidParams, "%q is not a valid URI", u)
	}
	return parsed, nil
}

// PathOf gives the file behind a URI. A buffer that was never saved, or that
// comes from a version control system, gets a name that no `require` can reach,
// in the workspace's folder, so that it sees that project and hides none of its files.
func PathOf(key uri.URI, root string) string {
	if key.IsFile() {
		return disk.Abs(key.FsPath())
	}
	digest := sha256.Sum256([]byte(key))
	return filepath.Join(cmp.Or(root, os.TempDir()), fmt.Sprintf("unsaved-%x.ec", digest[:4]))
}

// An Address is how requests and commands name a document, and a position in it.
type Address struct {
	TextDocument struct {
		URI URI `json:"uri"`
	} `json:"textDocument"`
	URI      URI                `json:"uri"`
	Position *protocol.Position `json:"position"`
}

// Document returns the URI, wherever it was given.
func (a Address) Document() URI { return cmp.Or(a.TextDocument.URI, a.URI) }
