package cluster

import (
	"context"
	"encoding/json"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"ecls/agentd/internal/cluster/queue"
	"ecls/compiler"
	"ecls/internal/sourcefile"
)

// parcel is a file with all that it needs, ready to be sent.
type parcel struct {
	project project
	file    file
	blobs   map[string]string
	// folders holds this machine's folders. In the job, each is named after its index.
	folders []string
}

// pack reads what src requires from the disk as it is now.
func (r *Remote) pack(ctx context.Context, path string, src *compiler.Source) (*parcel, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	needs, err := r.bridge.Needs(ctx, path, src)
	if err != nil {
		return nil, err
	}
	p := &parcel{blobs: map[string]string{}, project: project{
		Provers: needs.Provers, NoEvict: needs.NoEvict, Timeout: needs.Timeout, Quorum: needs.Quorum,
		StepTimeout: needs.StepTimeout, Why3Config: needs.Why3Config != "",
	}}
	if p.project.EasyCrypt, err = r.edition(ctx, path); err != nil {
		return nil, err
	}
	p.file = p.add(path, src.Text)
	for _, required := range needs.Files {
		saved, err := sourcefile.Read(required)
		if err != nil {
			return nil, err
		}
		// Hundreds of jobs may be waiting, and they share one copy of each text.
		text, _ := r.texts.LoadOrStore(saved.Text, saved.Text)
		p.project.Files = append(p.project.Files, p.add(required, text.(string)))
	}
	for _, d := range needs.Dirs {
		if at := slices.Index(p.folders, d.Path); at >= 0 {
			p.project.Dirs = append(p.project.Dirs, dir{d.Namespace, strconv.Itoa(at)})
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

func (p *parcel) add(path, text string) file {
	at := slices.Index(p.folders, filepath.Dir(path))
	if at < 0 {
		at, p.folders = len(p.folders), append(p.folders, filepath.Dir(path))
	}
	digest := queue.Digest(text)
	p.blobs[digest] = text
	return file{filepath.Join(strconv.Itoa(at), filepath.Base(path)), digest}
}

// job completes the order. subject stands for the file and the work on it in the job's key.
func (p *parcel) job(o order, subject string) queue.Job {
	o.Version, o.Project, o.File = version, p.project, p.file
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
		pairs = append(pairs, inJSON(head.Folder+"/"+strconv.Itoa(i)), inJSON(folder))
	}
	var a answer
	return &a, json.Unmarshal([]byte(strings.NewReplacer(pairs...).Replace(string(body))), &a)
}
