;;; ecls.el --- EasyCrypt proofs, through the ecls language server  -*- lexical-binding: t; -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "28.1") (eglot "1.9"))
;; Keywords: languages
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Open a .ec or .eca file.  It is checked as you type, and a side window shows
;; the goal at point.  The commands are on the prefix C-c / and in the menu.
;;
;; The minor mode `ecls-mode' does this work.  It runs in the major mode
;; `ecls-easycrypt-mode', which has Proof General's stepping keys, or in Proof
;; General's own mode where that is installed.

;;; Code:

(require 'ecls-goals)

(defcustom ecls-agent nil
  "The agent of the prove commands, or nil for the server's default."
  :type '(choice (const :tag "The server's default" nil) string)
  :group 'ecls
  :risky t)

(defcustom ecls-open-goals t
  "Whether the goal panel opens by itself.
It never does beside Proof General, which arranges its own windows."
  :type 'boolean
  :group 'ecls)

;;;###autoload
(defcustom ecls-beside-proof-general t
  "Whether `ecls-mode' starts in the EasyCrypt buffers of Proof General."
  :type 'boolean
  :group 'ecls)

;;;; Commands at point

(defun ecls--execute (name &optional extra on-result)
  "Run the server's command NAME at point, with the further fields EXTRA.
Give its answer to ON-RESULT."
  (ecls-server-execute name
                       `(:uri ,(ecls-server-uri) :position ,(plist-get (ecls-server-place) :position) ,@extra)
                       on-result))

(defun ecls-show-goals ()
  "Show the goals at point."
  (interactive)
  (ecls-panel-open 'goals)
  (ecls-goals-refresh))

(defun ecls-interrupt ()
  "Stop what the checker is running."
  (interactive)
  (ecls--execute "interrupt"))

(defun ecls-restart ()
  "Restart the checker, or the server if it has stopped."
  (interactive)
  (if (ecls-server-current)
      (ecls--execute "restart" nil (lambda (_) (ecls-goals-refresh)))
    (ecls--connect)))

;;;; Tried tactics and queries

(defvar ecls--cancel-output #'ignore
  "Cancels the request whose answer the output panel waits for.")
(defvar ecls--showing-runs nil
  "Whether the output panel shows searches.")

(defun ecls--fill-output (method params &optional on-result)
  "Fill the output panel by the request METHOD with PARAMS.
ON-RESULT paints the answer, which by default is a page."
  (funcall ecls--cancel-output)
  (setq ecls--showing-runs (eq method :easycrypt/runView)
        ecls--cancel-output
        (ecls-server-request method `(,@params :width ,(ecls-panel-columns 'output))
                             (or on-result (lambda (page) (ecls-panel-paint 'output page)))
                             (lambda (failure)
                               (ecls-panel-paint-text 'output (plist-get failure :message) 'ecls-warning)))))

(defun ecls--open-output (title)
  "Open an empty output panel under TITLE."
  (ecls-panel-open 'output)
  (ecls-panel-title 'output title)
  (ecls-panel-paint-text 'output "Waiting for the server..." 'ecls-dim))

(defun ecls-try (tactic)
  "Show what TACTIC would do at point, without editing."
  (interactive "sTactic: ")
  (ecls--open-output (concat "try " tactic))
  (ecls--fill-output :easycrypt/goalView `(,@(ecls-server-place) :try ,tactic)))

(defun ecls--query (kind text)
  "Show the answer to the query KIND about TEXT."
  (ecls--open-output (concat kind " " text))
  (ecls--fill-output
   :easycrypt/query `(,@(ecls-server-place) :kind ,kind :text ,text)
   (lambda (answer)
     (let ((output (plist-get answer :output)))
       (ecls-panel-paint-text 'output
                              (concat (if (equal output "") "Nothing was found." output)
                                      (and (eq (plist-get answer :truncated) t) "\n(cut short)"))
                              (unless (eq (plist-get answer :accepted) t) 'ecls-error))))))

(defun ecls--read-subject (prompt)
  "Read a query's argument with PROMPT, by default the name at point."
  (let ((name (thing-at-point 'symbol t)))
    (list (read-string (format-prompt prompt name) nil nil name))))

(defun ecls-print (name)
  "Print the definition of NAME."
  (interactive (ecls--read-subject "Print"))
  (ecls--query "print" name))

(defun ecls-search (pattern)
  "Search for the lemmas that match PATTERN."
  (interactive (ecls--read-subject "Search"))
  (ecls--query "search" pattern))

(defun ecls-locate (name)
  "Show the full path of NAME."
  (interactive (ecls--read-subject "Locate"))
  (ecls--query "locate" name))

;;;; Proof search

(defvar-local ecls--running nil
  "The searches under way in this buffer, as an alist by their ids.")

(defun ecls--read-agent ()
  "Read the name of one of the server's agents."
  (completing-read "Agent: "
                   (mapcar (lambda (agent) (plist-get agent :name))
                           (ecls-server-ask :easycrypt/agents (make-hash-table)))
                   nil t))

(defun ecls--search (name choose-agent)
  "Start the search NAME, asking for the agent if CHOOSE-AGENT."
  (let ((agent (if choose-agent (ecls--read-agent) ecls-agent)))
    (ecls--execute name (and agent (list :agent agent)))))

(defun ecls-prove (&optional choose-agent)
  "Prove the lemma at point.  With the prefix CHOOSE-AGENT, ask for the agent."
  (interactive "P")
  (ecls--search "prove" choose-agent))

(defun ecls-prove-goal (&optional choose-agent)
  "Prove the goal at point.  With the prefix CHOOSE-AGENT, ask for the agent."
  (interactive "P")
  (ecls--search "proveGoal" choose-agent))

(defun ecls-prove-all (&optional choose-agent)
  "Prove all admitted lemmas.  With the prefix CHOOSE-AGENT, ask for the agent."
  (interactive "P")
  (ecls--search "proveAll" choose-agent))

(defun ecls-repair (&optional choose-agent)
  "Mend the proof at point.  With the prefix CHOOSE-AGENT, ask for the agent."
  (interactive "P")
  (ecls--search "repair" choose-agent))

(defun ecls-minimize ()
  "Reduce the smt call at point to the lemmas that it needs."
  (interactive)
  (ecls--execute "minimize"))

(defun ecls-cancel ()
  "Cancel every search."
  (interactive)
  (ecls-server-execute "cancel" (make-hash-table)))

(defun ecls-show-runs ()
  "Show each search with its tree, its report and what it has to offer."
  (interactive)
  (ecls--open-output "Searches")
  (ecls--fill-output :easycrypt/runView nil))

(cl-defmethod eglot-handle-notification
  ((server ecls-server) (_method (eql $/easycrypt/run)) &rest run)
  "Show the progress of RUN, a search on SERVER."
  (let ((buffer (ecls-server-buffer server (plist-get run :uri))))
    (when buffer
      (with-current-buffer buffer
        (setf (alist-get (plist-get run :run) ecls--running nil 'remove #'equal)
              (and (equal (plist-get run :status) "running") run))
        (force-mode-line-update)
        (when (and ecls--showing-runs (ecls-panel-window 'output))
          (ecls--fill-output :easycrypt/runView nil))))))

;;;; Manual mode

(defun ecls--step (name &optional position)
  "Take the step NAME of manual mode, at POSITION, and move to where it ends."
  (save-excursion
    (goto-char (or position (point)))
    (ecls--execute name nil (lambda (result)
                              (let ((end (ecls-server-point (plist-get result :position)))
                                    (window (get-buffer-window)))
                                (goto-char end)
                                (when window (set-window-point window end)))
                              (ecls-goals-refresh)))))

(defun ecls-next ()
  "Check one more sentence."
  (interactive)
  (ecls--step "next"))

(defun ecls-back ()
  "Retract one sentence."
  (interactive)
  (ecls--step "back"))

(defun ecls-to-point ()
  "Check, or retract, up to point."
  (interactive)
  (ecls--step "toCursor"))

(defun ecls-to-end ()
  "Check the whole buffer."
  (interactive)
  (ecls--step "toEnd"))

(defun ecls-retract-buffer ()
  "Retract the whole buffer."
  (interactive)
  (ecls--step "toCursor" (point-min)))

(defun ecls-goto-end-of-checked ()
  "Move to the end of the checked part."
  (interactive)
  (let ((checked (or (plist-get ecls-goals-progress :checked)
                     (user-error "This buffer is checked continuously"))))
    (push-mark)
    (goto-char (ecls-server-point (plist-get checked :end)))))

(defun ecls-toggle-manual ()
  "Switch between continuous and manual checking."
  (interactive)
  (ecls--execute "setMode" nil (lambda (result)
                                 (message "ecls: %s checking" (plist-get result :mode))
                                 (ecls-goals-refresh))))

;;;; The minor mode

(defconst ecls--commands
  '(("g" ecls-show-goals "Show goals")
    ("f" eglot-code-actions "Quick fixes and actions...")
    ("t" ecls-try "Try a tactic...")
    ("i" ecls-print "Print...")
    ("s" ecls-search "Search...")
    ("l" ecls-locate "Locate...")
    ("p" ecls-prove "Prove this lemma")
    ("G" ecls-prove-goal "Prove the goal at point")
    ("P" ecls-prove-all "Prove all admitted lemmas")
    ("e" ecls-repair "Repair this proof")
    ("z" ecls-minimize "Minimize this smt call")
    ("r" ecls-show-runs "Show searches")
    ("x" ecls-cancel "Cancel searches")
    ("n" ecls-next "Check next sentence")
    ("u" ecls-back "Retract last sentence")
    ("RET" ecls-to-point "Check to point")
    ("b" ecls-to-end "Check whole buffer")
    ("m" ecls-toggle-manual "Toggle manual checking")
    ("c" ecls-interrupt "Interrupt checker")
    ("R" ecls-restart "Restart checker"))
  "The key, the command and the menu entry of each action.")

(defvar ecls-command-map
  (let ((map (make-sparse-keymap)))
    (pcase-dolist (`(,key ,command ,_) ecls--commands)
      (define-key map (kbd key) command))
    map)
  "The commands of `ecls-mode', without their prefix.")

(defvar ecls-mode-map
  (let ((map (make-sparse-keymap)))
    (define-key map (kbd "C-c /") ecls-command-map)
    (easy-menu-define nil map nil
      (cons "ecls" (mapcar (lambda (entry) (vector (nth 2 entry) (nth 1 entry))) ecls--commands)))
    map)
  "Keymap of `ecls-mode'.")

(defun ecls--lighter ()
  "Return what the server is doing, for the mode line."
  (concat " ecls"
          (and (equal (plist-get ecls-goals-progress :mode) "manual") ":manual")
          (and (not (seq-empty-p (plist-get ecls-goals-progress :processing))) ":checking")
          (mapconcat (pcase-lambda (`(,_ . ,run))
                       (format ":proving %s %ds" (plist-get run :lemma) (plist-get run :seconds)))
                     ecls--running "")))

(defvar ecls--reported-missing nil
  "Whether the user has been told that `ecls-program' is missing.")

(defun ecls--connect ()
  "Have Eglot manage the current buffer."
  (cond ((executable-find ecls-program)
         ;; Logging large goals is slow.  The option's name depends on the version of Eglot.
         (pcase-dolist (`(,option . ,off) '((eglot-events-buffer-size . 0) (eglot-events-buffer-config :size 0)))
           (set (make-local-variable option) off))
         (setq-local eglot-send-changes-idle-time 0.05)
         (eglot-ensure))
        ((or (not ecls--reported-missing) (eq this-command 'ecls-restart))
         (setq ecls--reported-missing t)
         (display-warning 'ecls (format-message "`%s' is not an executable.  Run `make install' in the ecls \
repository and put its folder on PATH, or set `ecls-program'." ecls-program)))))

(defun ecls--on-managed ()
  "Start or stop showing goals and progress, along with Eglot."
  (setq ecls--running nil)
  (ecls-goals-show-progress nil)
  (when (ecls-server-current)
    (unless (display-graphic-p)
      (setq left-margin-width (max (or left-margin-width 0) 1))
      (dolist (window (get-buffer-window-list))
        (set-window-margins window left-margin-width right-margin-width)))
    (when (and ecls-open-goals (derived-mode-p 'ecls-easycrypt-mode))
      (ecls-show-goals))))

;;;###autoload
(define-minor-mode ecls-mode
  "Check EasyCrypt proofs as you type, and show the goal at point.

\\{ecls-mode-map}"
  :lighter (:eval (ecls--lighter))
  :group 'ecls
  (cond (ecls-mode
         (add-hook 'post-command-hook #'ecls-goals-follow nil t)
         (add-hook 'eglot-managed-mode-hook #'ecls--on-managed nil t)
         (ecls--connect))
        (t
         (remove-hook 'post-command-hook #'ecls-goals-follow t)
         (remove-hook 'eglot-managed-mode-hook #'ecls--on-managed t)
         (ecls-goals-show-progress nil))))

(add-to-list 'eglot-server-programs
             '(((ecls-easycrypt-mode :language-id "easycrypt") (easycrypt-mode :language-id "easycrypt"))
               . ecls-server-contact))

;;;###autoload
(defun ecls-join-proof-general ()
  "Start `ecls-mode' if `ecls-beside-proof-general' is set."
  (when ecls-beside-proof-general
    (ecls-mode)))

;;;###autoload
(add-hook 'easycrypt-mode-hook #'ecls-join-proof-general)

(provide 'ecls)
;;; ecls.el ends here
