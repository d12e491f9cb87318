package reply

import (
	"regexp"
	"strconv"
	"strings"
)

// Reply is everything that the checker printed for one exchange.
type Reply struct {
	// State and Mode are those of the last prompt.
	State int
	Mode  string
	// Failure is the first error, if there was one. The state may have advanced all the same.
	Failure  *Failure
	Notices  []string
	Warnings []string
	// Text is the rest: goals, and the output of print.
	Text string
	// Printed is all of the above as it arrived.
	Printed string
}

// Failure is an error message, with the bytes of the sentence that it blames.
type Failure struct {
	Start, End int
	Message    string
}

var (
	// Output that lacks a final line break leaves the prompt at the end of its last line.
	promptPattern = regexp.MustCompile(`\[(\d+)\|(\w+)\]>$`)
	errorPattern  = regexp.MustCompile(`^\[error-(\d+)-(\d+)\]`)
)

// parser sorts lines into the parts of a reply. A message goes on until a prompt or the next message.
type parser struct {
	reply   Reply
	text    strings.Builder
	message strings.Builder
	// deliver takes the message that is being read.
	deliver func(string)
	inError bool
}

// Parse sorts what the checker printed. Lines that hold the secret are the exchange's own framing.
func Parse(printed, secret string) Reply {
	var p parser
	for line := range strings.Lines(strings.ToValidUTF8(printed, "\uFFFD")) {
		if line = strings.TrimRight(line, " \r\n"); !strings.Contains(line, secret) {
			p.line(line)
		}
	}
	p.finishMessage()
	p.reply.Printed = printed
	p.reply.Text = strings.Trim(p.text.String(), "\n")
	return p.reply
}

func (p *parser) line(line string) {
	if strings.HasSuffix(line, "]>") {
		if match := promptPattern.FindStringSubmatch(line); match != nil {
			if before := strings.TrimSuffix(line, match[0]); before != "" {
				p.content(before)
			}
			p.finishMessage()
			p.reply.State, _ = strconv.Atoi(match[1])
			p.reply.Mode = match[2]
			return
		}
	}
	p.content(line)
}

func (p *parser) content(line string) {
	body, isWarning := strings.CutPrefix(line, "[W]")
	switch {
	case p.inError:
		p.message.WriteString("\n" + line)
	case strings.HasPrefix(line, "[error-") && errorPattern.MatchString(line):
		p.startError(errorPattern.FindStringSubmatch(line), line)
	// A line of a goal can start with a plus too, but notices come before any goal.
	case (body == "+" || strings.HasPrefix(body, "+ ")) && (isWarning || p.text.Len() == 0):
		list := &p.reply.Notices
		if isWarning {
			list = &p.reply.Warnings
		}
		p.startMessage(strings.TrimPrefix(body[1:], " "), func(message string) { *list = append(*list, message) })
	case p.deliver != nil && (body == "|" || strings.HasPrefix(body, "| ")):
		p.message.WriteString("\n" + strings.TrimPrefix(body[1:], " "))
	default:
		p.finishMessage()
		p.text.WriteString(line + "\n")
	}
}

func (p *parser) startError(match []string, line string) {
	failure := &Failure{}
	failure.Start, _ = strconv.Atoi(match[1])
	failure.End, _ = strconv.Atoi(match[2])
	p.startMessage(line[len(match[0]):], func(message string) { failure.Message = message })
	if p.inError = true; p.reply.Failure == nil {
		p.reply.Failure = failure
	}
}

func (p *parser) startMessage(first string, deliver func(string)) {
	p.finishMessage()
	p.message.WriteString(first)
	p.deliver = deliver
}

func (p *parser) finishMessage() {
	if p.deliver != nil {
		p.deliver(strings.TrimSpace(p.message.String()))
	}
	p.message.Reset()
	p.deliver, p.inError = nil, false
}
