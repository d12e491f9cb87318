;;; ecls-panel.el --- Side windows for goals and searches  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The server lays out goals and searches as pages of styled lines.  This file
;; paints them.  A panel is named by the symbol `goals' or `output'.

;;; Code:

(require 'ecls-server)

(defcustom ecls-panel-width 0.45
  "The width of the panels: columns, or a share of the frame."
  :type 'number
  :group 'ecls)

(defface ecls-heading '((t :inherit bold))
  "Face for headings in a panel." :group 'ecls)
(defface ecls-dim '((t :inherit shadow))
  "Face for remarks in a panel, and for goals that are out of date." :group 'ecls)
(defface ecls-name '((t :inherit font-lock-variable-name-face))
  "Face for the names of hypotheses and resources." :group 'ecls)
(defface ecls-keyword '((t :inherit font-lock-keyword-face))
  "Face for keywords in a goal." :group 'ecls)
(defface ecls-memory '((t :inherit font-lock-constant-face))
  "Face for memories in a goal." :group 'ecls)
(defface ecls-good '((t :inherit success))
  "Face for what is live or proved." :group 'ecls)
(defface ecls-warning '((t :inherit warning))
  "Face for what is blocked or lost." :group 'ecls)
(defface ecls-error '((t :inherit error))
  "Face for what was rejected." :group 'ecls)
(defface ecls-action '((t :inherit link :underline nil))
  "Face for what can be chosen." :group 'ecls)
(defface ecls-changed
  '((((min-colors 256) (background light)) :background "#cdeccd")
    (((min-colors 256) (background dark)) :background "#28502e")
    (t :underline t))
  "Face for what the last step changed." :group 'ecls)
(defface ecls-frontier
  '((((min-colors 256) (background light)) :background "#e6edf8")
    (((min-colors 256) (background dark)) :background "#2c3648"))
  "Face for the statement on which the next tactic acts." :group 'ecls)

(defvar-local ecls-panel-source nil
  "The buffer that this panel is about.")

(defvar ecls-panel-mode-map
  (let ((map (make-sparse-keymap)))
    (define-key map (kbd "RET") #'ecls-panel-choose)
    (define-key map [mouse-2] #'ecls-panel-choose)
    (define-key map [follow-link] 'mouse-face)
    map)
  "Keymap of `ecls-panel-mode'.")

(define-derived-mode ecls-panel-mode special-mode "ecls"
  "Major mode of the panels of ecls."
  (buffer-disable-undo)
  (setq-local cursor-in-non-selected-windows nil
              word-wrap t
              truncate-partial-width-windows nil
              bidi-paragraph-direction 'left-to-right
              mode-line-format nil))

(defun ecls-panel-buffer (panel)
  "Return the buffer of PANEL."
  (let ((name (format "*ecls %s*" panel)))
    (or (get-buffer name)
        (with-current-buffer (get-buffer-create name)
          (ecls-panel-mode)
          (current-buffer)))))

(defun ecls-panel-window (panel)
  "Return the visible window of PANEL, or nil."
  (get-buffer-window (ecls-panel-buffer panel) 'visible))

(defun ecls-panel-open (panel)
  "Show PANEL.  `display-buffer-alist' can move it elsewhere."
  (display-buffer (ecls-panel-buffer panel)
                  `((display-buffer-reuse-window display-buffer-in-side-window)
                    (reusable-frames . visible)
                    (side . right)
                    (slot . ,(if (eq panel 'goals) 0 1))
                    (window-width . ,ecls-panel-width))))

(defun ecls-panel-columns (panel)
  "Return the number of characters that fit on a line of PANEL."
  (let ((window (ecls-panel-window panel)))
    (if window (1- (window-max-chars-per-line window)) 80)))

(defun ecls-panel-title (panel title)
  "Put TITLE above PANEL."
  (with-current-buffer (ecls-panel-buffer panel)
    (setq header-line-format (concat " " (string-replace "%" "%%" title)))
    (force-mode-line-update)))

(defun ecls-panel-fade (panel)
  "Grey out PANEL until it is next painted."
  (with-current-buffer (ecls-panel-buffer panel)
    (remove-overlays)
    (overlay-put (make-overlay (point-min) (point-max)) 'face 'ecls-dim)))

(defun ecls-panel--replace (panel fill)
  "Replace the text of PANEL, about the current buffer, by calling FILL.
The window stays scrolled as it was."
  (let ((source (current-buffer))
        (window (ecls-panel-window panel))
        ;; A large page would otherwise spend most of its time collecting garbage.
        (gc-cons-threshold (max gc-cons-threshold (* 64 1024 1024)))
        (inhibit-read-only t))
    (with-current-buffer (ecls-panel-buffer panel)
      (let ((top (if window (line-number-at-pos (window-start window)) 1))
            (line (line-number-at-pos (if window (window-point window) (point)))))
        (setq ecls-panel-source source)
        (remove-overlays)
        (erase-buffer)
        (funcall fill)
        (when (>= (max top line) (line-number-at-pos))
          (setq top 1 line 1))
        (goto-char (point-min))
        (when window
          (set-window-start window (line-beginning-position top))
          (set-window-point window (line-beginning-position line)))))))

(defun ecls-panel--insert-line (line)
  "Insert one LINE of a page."
  (let ((start (point))
        (command (plist-get line :command)))
    (seq-doseq (segment (plist-get line :segments))
      (let ((faces (mapcar (lambda (name) (intern (concat "ecls-" name)))
                           (delq nil (list (plist-get segment :style) (plist-get segment :mark)))))
            (text (plist-get segment :text)))
        (insert (if faces (propertize text 'face faces) text))))
    (when command
      (add-text-properties start (point)
                           `(mouse-face highlight help-echo ,(plist-get command :title))))
    (insert "\n")
    (when command
      (put-text-property start (point) 'ecls-command command))))

(defun ecls-panel-paint (panel page)
  "Paint PAGE, which the server laid out, in PANEL."
  (ecls-panel--replace panel (lambda () (mapc #'ecls-panel--insert-line (plist-get page :lines)))))

(defun ecls-panel-paint-text (panel text &optional face)
  "Show TEXT in PANEL, in FACE."
  (ecls-panel--replace panel (lambda () (insert (if face (propertize text 'face face) text)))))

(defun ecls-panel-choose (&optional event)
  "Run the command of the line at point, or at the mouse EVENT."
  (interactive (list last-nonmenu-event))
  (when (mouse-event-p event)
    (posn-set-point (event-end event)))
  (let ((command (get-text-property (point) 'ecls-command)))
    (unless (and command (buffer-live-p ecls-panel-source))
      (user-error "There is nothing to choose on this line"))
    (pop-to-buffer ecls-panel-source)
    (ecls-server-request :workspace/executeCommand
                         (list :command (plist-get command :command)
                               :arguments (plist-get command :arguments)))))

(provide 'ecls-panel)
;;; ecls-panel.el ends here
