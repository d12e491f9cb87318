// Package compiler is the pure analysis of EasyCrypt: it reads text and starts no process.
//
// A [Source] is one version of a file, split into sentences and proofs. What only EasyCrypt can
// say is asked through a [Prober]. All offsets are bytes into UTF-8 text.
package compiler

import (
	"ecls/compiler/internal/loadpath"
	"ecls/internal/ec/source"
)

// A file's text and its parts.
type (
	Source   = source.Source
	Sentence = source.Sentence
	Proof    = source.Proof
	Token    = source.Token
	Span     = source.Span
	Edit     = source.Edit
	Position = source.Position
	Unit     = source.Unit
)

// What a column counts.
const (
	UTF8  = source.UTF8
	UTF16 = source.UTF16
	UTF32 = source.UTF32
)

// The kinds of [Sentence].
const (
	SentenceUnknown     = source.Unknown
	SentenceDeclaration = source.Declaration
	SentenceStatement   = source.Statement
	SentenceProofStart  = source.ProofStart
	SentenceTactic      = source.Tactic
	SentenceProofEnd    = source.ProofEnd
	SentenceSetting     = source.Setting
	SentenceQuery       = source.Query
	SentenceControl     = source.Control
)

// How a [Proof] ends.
const (
	EndUnfinished = source.Unfinished
	EndQed        = source.Qed
	EndAdmitted   = source.Admitted
	EndAborted    = source.Aborted
)

// NewSource splits any text, however broken, in linear time.
func NewSource(text string) *Source { return source.New(text) }

// Lex returns the tokens of text as EasyCrypt's lexer sees them, without comments.
func Lex(text string) []Token { return source.Lex(text) }

// Where required theories are found.
type (
	LoadPath = loadpath.Path
	LoadDir  = loadpath.Dir
	Theory   = loadpath.Theory
)

// SystemNamespace marks the folders of the standard library on a [LoadPath].
const SystemNamespace = loadpath.System
