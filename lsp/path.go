package lsp

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/uri"
)

// A documentURI is a URI exactly as the client spelt it. Clients differ in what
// they percent-encode, and some compare URIs as strings, so the server answers
// with the client's own spelling and not with a canonical one.
type documentURI string

// key is equal for all spellings of one URI.
func (u documentURI) key() (uri.URI, error) {
	parsed, err := uri.Parse(string(u))
	if err != nil || u == "" {
		return "", jsonrpc2.Errorf(jsonrpc2.InvalidParams, "%q is not a valid URI", u)
	}
	return parsed, nil
}

// pathOf gives the file behind a URI. A buffer that was never saved, or that
// comes from a version control system, gets a name that no `require` can reach,
// in the workspace's folder, so that it sees that project and hides none of its files.
func pathOf(key uri.URI, root string) string {
	if key.IsFile() {
		return filepath.Clean(key.FsPath())
	}
	if root == "" {
		root = os.TempDir()
	}
	digest := sha256.Sum256([]byte(key))
	return filepath.Join(root, fmt.Sprintf("unsaved-%x.ec", digest[:4]))
}

// realPath follows symbolic links, also for a file that does not exist yet.
func realPath(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	if folder, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
		return filepath.Join(folder, filepath.Base(path))
	}
	return path
}
