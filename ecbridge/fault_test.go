package ecbridge_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"ecls/compiler"
	"ecls/ecbridge"
	"ecls/internal/ectest"
)

const around = "lemma a : true by done.\nlemma b : true. proof. move=> {trap}. qed.\nlemma c : true by done."

func TestAFaultIsBlamedOnItsSentenceAndTheRestIsChecked(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		action, message string
		sent            int
	}{
		"crash":   {"kill -s KILL 0", "the checker died", 3},
		"flood":   {"yes 0123456789012345678901234567890123456789 >&3", "printed more than the limit", 1},
		"hang":    {"sleep 600", "gave no answer within", 1},
		"anomaly": {"echo '[error-0-0]anomaly: Stack overflow' >&3; continue", "anomaly: Stack overflow", 1},
		"silence": {"continue", "fell out of step", 2},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			program, log := wrapped(t, "*trap*) "+c.action+";;")
			options := ecbridge.Options{EasyCrypt: program}
			if name == "hang" {
				options.StepTimeout = 3 * time.Second
			}
			p := newProjectWith(t, options)
			report := p.check(around)
			expect(t, report, "a:proved b:failed c:proved[b]", "error 2 move=> {trap}.")
			expectMessage(t, report, "checker-fault", c.message)
			if p.check(around + "\n"); countIn(log, "{trap}") != c.sent {
				t.Errorf("the sentence was sent %d times", countIn(log, "{trap}"))
			}
		})
	}
}

func TestACheckerThatIsKilledWhileIdleIsReplaced(t *testing.T) {
	t.Parallel()
	program, log := wrapped(t, "")
	p := newProjectWith(t, ecbridge.Options{EasyCrypt: program})
	expect(t, p.check("lemma a : true by done."), "a:proved")
	must(t, syscall.Kill(-checkerGroups(t, log)[0], syscall.SIGKILL))
	expect(t, p.check("lemma a : true by trivial."), "a:proved")
}

func checkerGroups(t *testing.T, log string) []int {
	content, _ := os.ReadFile(log)
	var groups []int
	for _, match := range regexp.MustCompile(`started (\d+)`).FindAllSubmatch(content, -1) {
		pid, _ := strconv.Atoi(string(match[1]))
		group, err := syscall.Getpgid(pid)
		must(t, err)
		groups = append(groups, group)
	}
	return groups
}

// eventually polls what no channel tells: files and the processes of others.
func eventually(condition func() bool) {
	for ticks := time.Tick(10 * time.Millisecond); !condition(); {
		<-ticks
	}
}

// living lists the processes that are not zombies, as "pid parent group command".
func living(t *testing.T) [][]string {
	table, err := exec.Command("ps", "-A", "-o", "stat=,pid=,ppid=,pgid=,comm=").Output()
	must(t, err)
	var processes [][]string
	for line := range strings.Lines(string(table)) {
		if fields := strings.Fields(line); fields[0][0] != 'Z' && len(fields) > 4 {
			processes = append(processes, fields[1:])
		}
	}
	return processes
}

func groupIsGone(t *testing.T, group int) bool {
	for _, process := range living(t) {
		if process[2] == strconv.Itoa(group) {
			return false
		}
	}
	return true
}

func TestNoCheckerSurvivesECLS(t *testing.T) {
	if program := os.Getenv("VICTIM_CHECKER"); program != "" {
		newProjectWith(t, ecbridge.Options{EasyCrypt: program}).check(around)
	}
	t.Parallel()
	program, log := wrapped(t, "*trap*) sleep 600;;")
	victim := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	temporary := t.TempDir()
	victim.Env = append(os.Environ(), "VICTIM_CHECKER="+program, "TMPDIR="+temporary)
	must(t, victim.Start())
	eventually(func() bool { return countIn(log, "{trap}") > 0 })
	group := checkerGroups(t, log)[0]
	must(t, victim.Process.Kill())
	if victim.Wait() == nil {
		t.Error("ecls was not killed")
	}
	eventually(func() bool { return groupIsGone(t, group) })
	if left, _ := filepath.Glob(filepath.Join(temporary, "ecls-*")); len(left) > 0 {
		t.Errorf("left behind: %v", left)
	}
}

// Why3's server and the provers have process groups of their own, which the watchdog does not reach.
func TestNoProverSurvivesECLS(t *testing.T) {
	if program := os.Getenv("VICTIM_CHECKER"); program != "" {
		newProjectWith(t, ecbridge.Options{EasyCrypt: program, Timeout: 3600}).check(
			"require import Int.\nlemma a (x y z : int) : x*x*x + y*y*y + z*z*z <> 33.\nproof. smt(). qed.")
	}
	t.Parallel()
	victim := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	victim.Env = append(os.Environ(), "VICTIM_CHECKER="+ectest.Live(t), "TMPDIR="+t.TempDir())
	must(t, victim.Start())
	var family map[string]string
	eventually(func() bool {
		family = map[string]string{strconv.Itoa(victim.Process.Pid): "ecls"}
		proving := false
		for processes, known := living(t), 0; known < len(family); {
			known = len(family)
			for _, process := range processes {
				if parent, related := family[process[1]]; related {
					family[process[0]], proving = filepath.Base(process[3]), proving || parent == "why3server"
				}
			}
		}
		return proving
	})
	must(t, victim.Process.Kill())
	if victim.Wait() == nil {
		t.Error("ecls was not killed")
	}
	eventually(func() bool {
		return !slices.ContainsFunc(living(t), func(process []string) bool { return family[process[0]] != "" })
	})
}

func TestCloseLeavesNoProcess(t *testing.T) {
	t.Parallel()
	program, log := wrapped(t, "")
	p := newProjectWith(t, ecbridge.Options{EasyCrypt: program})
	expect(t, p.check("lemma a : true by done."), "a:proved")
	group := checkerGroups(t, log)[0]
	p.Close()
	eventually(func() bool { return groupIsGone(t, group) })
}

const endless = "require import Int.\nlemma a (x y : int) : x + y = 0.\nproof.\nidtac.\ndo !rewrite addzC.\nqed.\nlemma b : true by done."

func TestNothingWaitsBehindAnEndlessTactic(t *testing.T) {
	t.Parallel()
	ectest.Live(t)
	program, log := wrapped(t, "")
	b := newProjectWith(t, ecbridge.Options{EasyCrypt: program}).open(endless)
	b.Focus(strings.Index(endless, "idtac"))
	eventually(func() bool { return countIn(log, "do !") > 0 })
	state, err := b.after("idtac.")
	must(t, err)
	if outcome, err := state.Try(t.Context(), "rewrite addzC."); err != nil || !outcome.Accepted {
		t.Errorf("got %+v, %v", outcome, err)
	}
	b.Interrupt()
	expectMessage(t, b.final(), "checker-fault", "interrupted")

	b.replace("do !rewrite addzC.", "do ! rewrite addzC.")
	eventually(func() bool { return countIn(log, "do ! ") > 0 })
	b.replace("do ! rewrite addzC.", "admit.")
	expect(t, b.final(), "a:admitted b:proved[a]", "warning 5 admit")
}

func TestAnInterruptSparesQuickSteps(t *testing.T) {
	t.Parallel()
	b := newProjectWith(t, ecbridge.Options{EasyCrypt: ectest.Live(t)}).open(pair)
	for !b.Report().Done {
		b.Interrupt()
	}
	expect(t, b.final(), "a:proved b:proved")
}

func smtState(t *testing.T, program string) compiler.Prober {
	p := newProjectWith(t, ecbridge.Options{EasyCrypt: program, Timeout: 30})
	src := compiler.NewSource("require import Int.\nlemma a (x y : int) : x < y => x + 1 <= y.")
	session := p.Session(p.path("Main.ec"), src)
	t.Cleanup(session.Close)
	state, err := session.At(t.Context(), len(src.Text))
	must(t, err)
	return state
}

// Each text differs, so that no answer is remembered.
func trySMT(ctx context.Context, t *testing.T, state compiler.Prober, round int) compiler.Outcome {
	outcome, err := state.Try(ctx, fmt.Sprintf("move=> h%d; smt().", round))
	must(t, err)
	return outcome
}

func TestSMTWorksAfterAnInterruptAtAnyMoment(t *testing.T) {
	t.Parallel()
	state := smtState(t, ectest.Live(t))
	trySMT(t.Context(), t, state, 0)
	usual := trySMT(t.Context(), t, state, 1).Elapsed
	const rounds = 16
	for round := 1; round <= rounds; round++ {
		trySMT(compiler.WithLimit(t.Context(), usual*time.Duration(round)/(rounds-4)), t, state, 100+round)
		if outcome := trySMT(t.Context(), t, state, 1000+round); !outcome.Accepted {
			t.Errorf("round %d: %s", round, outcome.Error)
		}
	}
}

func TestSMTWorksAfterWhy3ServerHasDied(t *testing.T) {
	t.Parallel()
	ectest.Live(t)
	program, log := wrapped(t, "")
	state := smtState(t, program)
	trySMT(t.Context(), t, state, 0)

	group, inGroup, killed := strconv.Itoa(checkerGroups(t, log)[0]), map[string]bool{}, 0
	processes := living(t)
	for _, process := range processes {
		inGroup[process[0]] = process[2] == group
	}
	for _, process := range processes {
		if pid, _ := strconv.Atoi(process[0]); inGroup[process[1]] && filepath.Base(process[3]) == "why3server" {
			must(t, syscall.Kill(pid, syscall.SIGKILL))
			killed++
		}
	}
	if outcome := trySMT(t.Context(), t, state, 1); killed != 1 || !outcome.Accepted {
		t.Errorf("%d servers killed: %s", killed, outcome.Error)
	}
}
