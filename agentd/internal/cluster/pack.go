package cluster

import (
	"context"
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"ecls/agentd/internal/cluster/queue"
	"ecls/ecbridge"
	"ecls/internal/disk"
	"ecls/internal/ec/source"
)

// parcel is a file with all that it needs, ready to be sent.
type parcel struct {
	project project
	file    file
	blobs   map[string]string
	// folders holds this machine's folders. In the job, each is named after its index.
	folders []string
	// climb is how deep the job's folders lie, so that no `..` in the name of a spec file leaves the job.
	climb int
	needs *ecbridge.Needs
}

// pack reads what src requires from the disk as it is now.
func (r *Remote) pack(ctx context.Context, path string, src *source.Source) (*parcel, error) {
	path = disk.Abs(path)
	needs, err := r.bridge.Needs(ctx, path, src)
	if err != nil {
		return nil, err
	}
	if needs.Replaces {
		return nil, fmt.Errorf("%s names provers that are not installed: say with -p which the workers run in their place", path)
	}
	p := &parcel{needs: needs, blobs: map[string]string{}, project: project{
		Provers: needs.Provers, NoEvict: needs.NoEvict, Timeout: needs.Timeout, Quorum: needs.Quorum,
		StepTimeout: needs.StepTimeout, Why3Config: needs.Why3Config != "", Chosen: !needs.Pinned, Pragmas: needs.Pragmas,
	}}
	if p.project.EasyCrypt, err = r.edition(ctx, path); err != nil {
		return nil, err
	}
	for _, named := range needs.Named {
		if filepath.IsAbs(named.Name) || named.Text != "" && filepath.Ext(named.Name) != specExtension {
			return nil, fmt.Errorf("%s needs the file %q, and only a %s file with a relative path goes to workers: rename it, or do without --cluster",
				path, named.Name, specExtension)
		}
		p.climb = max(p.climb, strings.Count(named.Name, ".."))
	}
	p.file = p.add(filepath.Dir(path), filepath.Base(path), src.Text)
	for _, copied := range needs.Copies {
		p.project.Files = append(p.project.Files, p.add(copied.Dir.Path, copied.Name, copied.Text))
	}
	for _, d := range needs.Dirs {
		if at := slices.Index(p.folders, d.Path); at >= 0 {
			p.project.Dirs = append(p.project.Dirs, dir{d.Namespace, p.folder(at)})
		}
	}
	return p, nil
}

func (r *Remote) edition(ctx context.Context, path string) (_ string, err error) {
	r.asking.Lock()
	defer r.asking.Unlock()
	if r.knownEdition == "" {
		r.knownEdition, err = r.bridge.Edition(ctx, path)
	}
	return r.knownEdition, err
}

func (p *parcel) add(folder, name, text string) file {
	at := slices.Index(p.folders, folder)
	if at < 0 {
		at, p.folders = len(p.folders), append(p.folders, folder)
	}
	digest := queue.Digest(text)
	p.blobs[digest] = text
	return file{p.folder(at) + "/" + name, digest}
}

func (p *parcel) folder(index int) string { return strconv.Itoa(index) + strings.Repeat("/_", p.climb) }

// job completes the order. subject stands for the file and the work on it in the job's key.
func (p *parcel) job(o order, subject string) queue.Job {
	if o.Version, o.Project, o.File = firstVersion, p.project, p.file; len(p.project.Pragmas) > 0 {
		o.Version = pragmasVersion
	}
	body, _ := json.Marshal(o) // Plain data always has a JSON form.
	setting, _ := json.Marshal(p.project)
	return queue.Job{Pool: p.project.EasyCrypt, Key: string(setting) + subject, Body: body, Blobs: p.blobs}
}

// readAnswer puts this machine's folders in place of the worker's, wherever a message names them.
func (p *parcel) readAnswer(body []byte) (*answer, error) {
	var head struct{ Folder string }
	if err := json.Unmarshal(body, &head); err != nil {
		return nil, err
	}
	inJSON := func(folder string) string {
		quoted, _ := json.Marshal(folder + "/")
		return string(quoted[1 : len(quoted)-1])
	}
	var pairs []string
	for i, folder := range p.folders {
		pairs = append(pairs, inJSON(head.Folder+"/"+p.folder(i)), inJSON(folder))
	}
	var a answer
	return &a, json.Unmarshal([]byte(strings.NewReplacer(pairs...).Replace(string(body))), &a)
}
