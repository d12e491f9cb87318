;;; lint-emacs.el --- Byte-compile and checkdoc the package  -*- lexical-binding: t; -*-

;;; Commentary:

;; emacs --batch -L emacs -l test/lint-emacs.el emacs/*.el
;; Any warning is a failure.  Nothing is left on the disk.

;;; Code:

(package-initialize)
(require 'bytecomp)
(require 'checkdoc)

(let* ((scratch (make-temp-file "ecls" nil ".elc"))
       (byte-compile-dest-file-function (lambda (_) scratch))
       (byte-compile-error-on-warn t)
       (clean t))
  (advice-add 'checkdoc-error :before (lambda (&rest _) (setq clean nil)))
  (dolist (file command-line-args-left)
    (unless (byte-compile-file file)
      (setq clean nil))
    (checkdoc-file file))
  (delete-file scratch)
  (kill-emacs (if clean 0 1)))

;;; lint-emacs.el ends here
