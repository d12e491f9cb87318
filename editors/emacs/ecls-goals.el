;;; ecls-goals.el --- Goals and progress, kept up to date  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The goal panel follows point, and the fringe shows what is being checked.

;;; Code:

(require 'ecls-panel)

(defface ecls-running '((t :inherit warning))
  "Face of the fringe beside the text being checked." :group 'ecls)
(defface ecls-pending '((t :inherit shadow))
  "Face of the fringe beside text that waits to be checked." :group 'ecls)
(defface ecls-checked '((t :inherit ecls-frontier :extend t))
  "Face for the checked part of a buffer in manual mode." :group 'ecls)

(when (fboundp 'define-fringe-bitmap)
  (define-fringe-bitmap 'ecls-bar [#b00111000] nil nil '(center t)))

(defconst ecls-goals--settle 0.03
  "Seconds for point to come to rest.")
(defconst ecls-goals--patience 0.15
  "Seconds before an answer counts as late.  Less would flicker.")
(defconst ecls-goals--content-modified -32801
  "The code of the error for a request that an edit has outdated.")

(defvar ecls-goals--timer nil
  "Runs `ecls-goals--ask', and then marks the panel if the answer is late.")
(defvar ecls-goals--cancel #'ignore
  "Cancels the request under way.")
(defvar ecls-goals--asked nil
  "What was last asked about: a buffer, its point, its text and the width.")
(defvar-local ecls-goals-progress nil
  "The server's last report of progress on this buffer.")

(defun ecls-goals--after (seconds function)
  "In SECONDS, call FUNCTION in the current buffer, in place of what was due."
  (when ecls-goals--timer
    (cancel-timer ecls-goals--timer))
  (let ((buffer (current-buffer)))
    (setq ecls-goals--timer
          (run-at-time seconds nil (lambda ()
                                     (when (buffer-live-p buffer)
                                       (with-current-buffer buffer (funcall function))))))))

(defun ecls-goals--ask ()
  "Ask for the goals at point."
  (when (ecls-server-current)
    (funcall ecls-goals--cancel)
    (let ((waiting t))
      (setq ecls-goals--cancel
            (ecls-server-request
             :easycrypt/goalView
             `(,@(ecls-server-place) :width ,(ecls-panel-columns 'goals) :resources t)
             (lambda (page)
               (setq waiting nil)
               (ecls-panel-title 'goals "Goals")
               (ecls-panel-paint 'goals page))
             (lambda (failure)
               (unless (eql (plist-get failure :code) ecls-goals--content-modified)
                 (setq waiting nil)
                 (ecls-panel-title 'goals "Goals")
                 (ecls-panel-paint-text 'goals (plist-get failure :message) 'ecls-warning)))))
      (ecls-goals--after ecls-goals--patience
                         (lambda ()
                           (when waiting
                             (ecls-panel-title 'goals "Goals (out of date)")
                             (ecls-panel-fade 'goals)))))))

(defun ecls-goals-follow ()
  "Update the goal panel if point, the text or its width has changed."
  (when (and (ecls-server-current) (ecls-panel-window 'goals))
    (let ((now (list (current-buffer) (point) (buffer-chars-modified-tick)
                     (ecls-panel-columns 'goals))))
      (unless (equal now ecls-goals--asked)
        (setq ecls-goals--asked now)
        (ecls-goals--after ecls-goals--settle #'ecls-goals--ask)))))

(defun ecls-goals-refresh ()
  "Update the goal panel, unless it follows another buffer."
  (when (or (eq (current-buffer) (car ecls-goals--asked))
            (eq (current-buffer) (window-buffer)))
    (setq ecls-goals--asked nil)
    (ecls-goals-follow)))

(defun ecls-goals--cover (range &rest properties)
  "Put an overlay with PROPERTIES on RANGE."
  (let ((overlay (make-overlay (ecls-server-point (plist-get range :start))
                               (ecls-server-point (plist-get range :end)))))
    (overlay-put overlay 'ecls-progress t)
    (while properties
      (overlay-put overlay (pop properties) (pop properties)))
    overlay))

(defun ecls-goals--bar (face)
  "Return a line prefix that draws a bar in FACE, in the fringe or the margin."
  (propertize " " 'display (if (display-graphic-p)
                               `(left-fringe ecls-bar ,face)
                             `((margin left-margin) ,(propertize "|" 'face face)))))

(defun ecls-goals-show-progress (progress)
  "Draw PROGRESS in the current buffer.  With nil, remove the drawing."
  (save-restriction
    (widen)
    (remove-overlays nil nil 'ecls-progress t)
    (seq-doseq (part (plist-get progress :processing))
      (let* ((running (equal (plist-get part :kind) "running"))
             (overlay (ecls-goals--cover (plist-get part :range)
                                         'line-prefix (ecls-goals--bar (if running 'ecls-running 'ecls-pending))
                                         'priority (if running 2 1))))
        ;; A prefix is taken from the first character of a line.
        (save-excursion
          (goto-char (overlay-start overlay))
          (move-overlay overlay (line-beginning-position) (overlay-end overlay)))))
    (when (plist-get progress :checked)
      (ecls-goals--cover (plist-get progress :checked) 'face 'ecls-checked 'priority -50)))
  (let ((settled (and (seq-empty-p (plist-get progress :processing))
                      (not (equal progress ecls-goals-progress)))))
    (setq ecls-goals-progress progress)
    (when settled
      (ecls-goals-refresh)))
  (force-mode-line-update))

(cl-defmethod eglot-handle-notification
  ((server ecls-server) (_method (eql $/easycrypt/fileProgress)) &rest progress)
  "Draw the PROGRESS of SERVER on one buffer."
  (let ((buffer (ecls-server-buffer server (plist-get (plist-get progress :textDocument) :uri))))
    (when buffer
      (with-current-buffer buffer (ecls-goals-show-progress progress)))))

(provide 'ecls-goals)
;;; ecls-goals.el ends here
