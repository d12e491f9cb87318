;;; ecls-easycrypt.el --- A major mode for EasyCrypt  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Highlighting, comments, indentation and Proof General's stepping keys, for
;; those who do not have Proof General.  Where it is installed, its mode wins.

;;; Code:

(require 'ecls)

(defun ecls-easycrypt--words (words)
  "Return a regexp that matches the symbols in the string WORDS."
  (regexp-opt (split-string words) 'symbols))

(defconst ecls-easycrypt-font-lock-keywords
  `((,(concat (ecls-easycrypt--words "abbrev axiom const lemma op pred proc realize")
              "[ \t]+\\([[:alpha:]_][[:alnum:]_']*\\)")
     2 font-lock-function-name-face)
    (,(ecls-easycrypt--words
       "Pr Self Top abbrev abort abstract as async axiom axiomatized bind clone const debug declare dump
        ehoare elif else end equiv exception exists exit export fail for forall from fun glob global
        goal hint hoare if import in include inductive instance is islossless lemma let local locate
        match module notation of op phoare pragma pred print proc proof prover qed raise realize
        remove rename require res return search section subtype then theory time timeout type undo
        var while why3 with")
     . font-lock-keyword-face)
    (,(ecls-easycrypt--words
       "algebra alias apply auto beta byehoare byequiv byphoare bypr byupto call case cbv cfold circuit
        change clear congr conseq delta do eager ecall elim eta exfalso exlim expect extens fel field fieldeq
        first fission fusion gen have idassign idtac inline interleave iota kill last left logic
        modpath move outline pose pr_bounded progress rcondf rcondt replace rewrite right ring ringeq
        rnd rndsem rwnormal seq sim simplify skip sp split splitwhile subst suff swap symmetry
        transitivity trivial try unroll weakmem wlog wp zeta")
     . font-lock-builtin-face)
    (,(ecls-easycrypt--words "assumption by coq done exact false reflexivity smt solve true")
     . font-lock-constant-face)
    (,(ecls-easycrypt--words "admit admitted") . font-lock-warning-face)
    (,(ecls-easycrypt--words "bool distr int list option real unit") . font-lock-type-face)
    ("\\_<\\(?:[[:upper:]]\\|'[[:lower:]]\\)[[:alnum:]_']*" . font-lock-type-face)
    ("[^&]\\(&[[:alnum:]_]+\\)" 1 font-lock-constant-face))
  "Highlighting for `ecls-easycrypt-mode'.")

(defvar ecls-easycrypt-mode-syntax-table
  (let ((table (make-syntax-table)))
    (modify-syntax-entry ?\( "()1n" table)
    (modify-syntax-entry ?\) ")(4n" table)
    (modify-syntax-entry ?* ". 23n" table)
    (modify-syntax-entry ?' "_" table)
    (dolist (character (string-to-list "+-/\\<>=&|$%^!?@~#`"))
      (modify-syntax-entry character "." table))
    table)
  "Syntax table of `ecls-easycrypt-mode'.")

(defvar ecls-easycrypt-mode-map
  (let ((map (make-sparse-keymap)))
    (define-key map (kbd "C-c C-n") #'ecls-next)
    (define-key map (kbd "C-c C-u") #'ecls-back)
    (define-key map (kbd "C-c <C-return>") #'ecls-to-point)
    (define-key map (kbd "C-c RET") #'ecls-to-point)
    (define-key map (kbd "C-c C-b") #'ecls-to-end)
    (define-key map (kbd "C-c C-r") #'ecls-retract-buffer)
    (define-key map (kbd "C-c C-.") #'ecls-goto-end-of-checked)
    (define-key map (kbd "C-c C-c") #'ecls-interrupt)
    (define-key map (kbd "C-c C-x") #'ecls-restart)
    (define-key map (kbd "C-c C-p") #'ecls-show-goals)
    (define-key map (kbd "C-c C-l") #'ecls-show-goals)
    (define-key map (kbd "C-c C-f") #'ecls-search)
    map)
  "Keymap of `ecls-easycrypt-mode', with the keys of Proof General.")

(defun ecls-easycrypt--indentation ()
  "Return the column at which the current line should start."
  (or (and (ecls-server-current)
           (let ((edits (ignore-errors
                          (ecls-server-ask :textDocument/onTypeFormatting
                                           `(,@(ecls-server-place) :ch "\n"
                                             :options (:tabSize 2 :insertSpaces t))))))
             (or (seq-some (lambda (edit)
                             (and (= (ecls-server-point (plist-get (plist-get edit :range) :start))
                                     (line-beginning-position))
                                  (string-width (plist-get edit :newText))))
                           edits)
                 (current-indentation))))
      (save-excursion
        (beginning-of-line)
        (skip-chars-backward " \t\n")
        (current-indentation))))

(defun ecls-easycrypt-indent-line ()
  "Indent this line by the server, or else like the one above."
  (let ((column (ecls-easycrypt--indentation)))
    (if (<= (current-column) (current-indentation))
        (indent-line-to column)
      (save-excursion (indent-line-to column)))))

(defun ecls-easycrypt-indent-region (start end)
  "Indent the lines from START to END by the server."
  (if (ecls-server-current)
      (eglot-format start end)
    (user-error "Indenting a region needs the ecls server")))

;;;###autoload
(define-derived-mode ecls-easycrypt-mode prog-mode "EasyCrypt"
  "Major mode for EasyCrypt, with `ecls-mode' for checking."
  :group 'ecls
  (setq-local comment-start "(* "
              comment-end " *)"
              comment-start-skip "(\\*+[ \t]*"
              comment-quote-nested nil
              font-lock-defaults '(ecls-easycrypt-font-lock-keywords)
              ;; (*) is an operator, and opens no comment.
              syntax-propertize-function (syntax-propertize-rules ("(\\(\\*\\))" (1 ".")))
              indent-line-function #'ecls-easycrypt-indent-line
              indent-region-function #'ecls-easycrypt-indent-region
              indent-tabs-mode nil)
  (when buffer-file-name
    (ecls-mode)))

;; Last in the list, so that Proof General keeps its files.
;;;###autoload
(add-to-list 'auto-mode-alist '("\\.eca?\\'" . ecls-easycrypt-mode) t)

(provide 'ecls-easycrypt)
;;; ecls-easycrypt.el ends here
