package view

// Layer is the level of abstraction of a goal.
type Layer string

// The layers, from the most abstract down.
const (
	// Probability goals are formulas over Pr terms.
	Probability Layer = "probability"
	// Judgement goals are about procedures whose bodies are not open.
	Judgement Layer = "judgement"
	// Call goals have a procedure call at the frontier.
	Call Layer = "call"
	// Body goals have open statements, and no call at the frontier.
	Body Layer = "body"
	// Logic goals are all the others.
	Logic Layer = "logic"
)

// Goal is one open goal. If Parsed is false, only Text, Layer and Validity are sure to be set.
type Goal struct {
	// Text is the goal as EasyCrypt prints it.
	Text     string   `json:"text"`
	Layer    Layer    `json:"layer"`
	Validity Validity `json:"validity"`
	Parsed   bool     `json:"parsed"`
	// Kind is "formula", "hoare", "phoare", "ehoare", "equiv" or "eager".
	Kind          string   `json:"kind,omitempty"`
	TypeVariables []string `json:"typeVariables,omitempty"`
	// Hypotheses are given for the focus only.
	Hypotheses []Hypothesis `json:"hypotheses,omitempty"`
	// Conclusion is the statement of a goal of kind "formula".
	Conclusion *Formula `json:"conclusion,omitempty"`
	Pre        *Formula `json:"pre,omitempty"`
	Post       *Formula `json:"post,omitempty"`
	// Bound is that of a phoare goal, with its comparison: "<= 1%r / 2%r".
	Bound *Formula `json:"bound,omitempty"`
	// Procedures are those of a judgement goal: one, or left and right.
	Procedures []string `json:"procedures,omitempty"`
	// Programs are the open statements: one program, or left and right.
	Programs []Program `json:"programs,omitempty"`
	// InSync says that the two programs are the same.
	InSync bool `json:"inSync,omitempty"`
	// Probabilities are the Pr terms of the conclusion.
	Probabilities []Pr `json:"probabilities,omitempty"`
}

// Hypothesis is one entry of a goal's context.
type Hypothesis struct {
	Name string `json:"name"`
	// Kind is "variable", "definition", "memory", "module", "fact" or "statement".
	Kind string `json:"kind"`
	// Text is what follows the colon.
	Text string `json:"text"`
	// Changed says that the last step added or altered it.
	Changed bool `json:"changed,omitempty"`
}

// Formula is a part of a goal, with EasyCrypt's line breaks.
type Formula struct {
	Text string `json:"text"`
	// Changed says that the last step altered it.
	Changed bool `json:"changed,omitempty"`
}

// Program is the code on one side of a judgement.
type Program struct {
	// Memory is "&1", "&2" or "&hr".
	Memory string `json:"memory"`
	// Variables is the memory's type as printed: "{x, y : int}".
	Variables string `json:"variables"`
	// Lines are the statements in order, nested ones included.
	Lines []Line `json:"lines"`
	// Frontier is the position of the last top-level statement, where backward
	// tactics act. It is 0 for an empty program.
	Frontier int `json:"frontier"`
}

// Line is a statement, or the head, "else" or closing brace of a compound one.
type Line struct {
	// Position is EasyCrypt's code position, such as "3" or "3.2?1".
	// It is empty for the lines that continue or close a compound statement.
	Position string `json:"position"`
	// Depth is 0 for top-level statements.
	Depth int `json:"depth"`
	// Kind is "assign", "sample", "call", "if", "else", "while", "match", "branch", "end" or "other".
	Kind string `json:"kind"`
	// Text is the line without its indentation. It has no line break.
	Text string `json:"text"`
	// Frontier marks the first line of the last top-level statement.
	Frontier bool `json:"frontier,omitempty"`
	// Changed says that the last step added or altered it.
	Changed bool `json:"changed,omitempty"`
}

// Pr is a term Pr[Procedure(Arguments) @ Memory : Event].
type Pr struct {
	Procedure string `json:"procedure"`
	Arguments string `json:"arguments,omitempty"`
	Memory    string `json:"memory"`
	Event     string `json:"event"`
}
