package kernel

import (
	"slices"
	"time"
)

// table holds the listed jobs in order of id.
type table struct{ jobs []*Job }

func (t *table) index(id int) (int, bool) {
	return slices.BinarySearchFunc(t.jobs, id, func(j *Job, id int) int { return j.ID - id })
}

// List puts a job in the table with the highest id there plus one. A job that
// is listed already keeps its id. Either way its Since becomes now.
func (k *Kernel) List(job *Job) {
	job.Since = time.Now()
	if k.Job(job.ID) == job || job.State == Done && !k.policy.KeepDone {
		return
	}
	job.ID = 1
	if n := len(k.table.jobs); n > 0 {
		job.ID = k.table.jobs[n-1].ID + 1
	}
	k.table.jobs = append(k.table.jobs, job)
}

// Forget takes a job out of the table, if it is there.
func (k *Kernel) Forget(job *Job) {
	if i, found := k.table.index(job.ID); found && k.table.jobs[i] == job {
		k.table.jobs = slices.Delete(k.table.jobs, i, i+1)
	}
}

// Jobs returns a copy of the table, in order of id.
func (k *Kernel) Jobs() []*Job { return slices.Clone(k.table.jobs) }

// Job returns the listed job with that id, or nil.
func (k *Kernel) Job(id int) *Job {
	if i, found := k.table.index(id); found {
		return k.table.jobs[i]
	}
	return nil
}

// JobOf returns the job that a live child belongs to, or nil.
func (k *Kernel) JobOf(pid int) *Job {
	if p := k.processes[pid]; p != nil {
		return p.Job
	}
	return nil
}
