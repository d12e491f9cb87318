;;; ecls-server.el --- The connection to the ecls server  -*- lexical-binding: t; -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The Eglot server class, and requests that never block Emacs.  Every use of
;; an internal function of Eglot or of jsonrpc is in this file.

;;; Code:

(require 'eglot)

(defgroup ecls nil
  "EasyCrypt proofs, through the ecls language server."
  :group 'languages
  :prefix "ecls-")

(defcustom ecls-program "ecls"
  "The ecls executable."
  :type 'string
  :risky t)

(defcustom ecls-easycrypt-program nil
  "The EasyCrypt executable, or nil for the server to find it."
  :type '(choice (const :tag "Found by the server" nil) file)
  :risky t)

(defcustom ecls-settings nil
  "The server's settings, such as (:provers [\"Z3\"] :timeout 5).
They are read when the server starts."
  :type '(plist :value-type sexp))

(defclass ecls-server (eglot-lsp-server) ()
  :documentation "The ecls language server.")

(defun ecls-server-contact (&rest _)
  "Return the entry of `eglot-server-programs' that stands for ecls."
  `(ecls-server ,(or (executable-find ecls-program) ecls-program) "serve"
                ,@(when ecls-easycrypt-program
                    (list "--easycrypt" (expand-file-name ecls-easycrypt-program)))))

(cl-defmethod eglot-initialization-options ((_server ecls-server))
  "Return `ecls-settings'."
  (or ecls-settings (make-hash-table)))

(defun ecls-server-current ()
  "Return the ecls server of the current buffer, or nil."
  (let ((server (and (eglot-managed-p) (eglot-current-server))))
    (and (cl-typep server 'ecls-server) server)))

(defun ecls-server-uri ()
  "Return the URI of the current buffer."
  (plist-get (eglot--TextDocumentIdentifier) :uri))

(defun ecls-server-place ()
  "Return the document and the position of point."
  (eglot--TextDocumentPositionParams))

(defun ecls-server-point (position)
  "Return the place in the current buffer of the protocol's POSITION."
  (eglot--lsp-position-to-point position))

(defun ecls-server-buffer (server uri)
  "Return the buffer that SERVER knows as URI, or nil."
  (seq-find (lambda (buffer)
              (and (buffer-live-p buffer)
                   (with-current-buffer buffer (equal (ecls-server-uri) uri))))
            (eglot--managed-buffers server)))

(defun ecls-server--ready ()
  "Return the current server, having sent it the latest edits."
  (prog1 (or (ecls-server-current)
             (user-error "No ecls server is running here; try M-x ecls-restart"))
    (eglot--signal-textDocument/didChange)))

(defun ecls-server-ask (method params)
  "Return the answer to the quick request METHOD with PARAMS."
  (jsonrpc-request (ecls-server--ready) method params))

(defun ecls-server-request (method params &optional on-result on-error)
  "Send the request METHOD with PARAMS, and return a function to cancel it.
ON-RESULT or ON-ERROR gets the answer later, in the current buffer.
By default an error is shown in the echo area."
  (let* ((server (ecls-server--ready))
         (buffer (current-buffer))
         (waiting t)
         (deliver (lambda (receiver)
                    (lambda (answer)
                      (when (prog1 (and waiting receiver (buffer-live-p buffer))
                              (setq waiting nil))
                        (with-current-buffer buffer (funcall receiver answer))))))
         (id (car (jsonrpc--async-request-1
                   server method params
                   :timeout nil
                   :success-fn (funcall deliver on-result)
                   :error-fn (funcall deliver (or on-error #'ecls-server--complain))))))
    (lambda ()
      (when (and waiting (jsonrpc-running-p server))
        (jsonrpc-notify server :$/cancelRequest (list :id id)))
      (setq waiting nil))))

(defun ecls-server--complain (failure)
  "Show the server's FAILURE."
  (message "ecls: %s" (plist-get failure :message)))

(defun ecls-server-execute (name argument &optional on-result)
  "Run the server's command NAME on ARGUMENT, and give its answer to ON-RESULT."
  (ecls-server-request :workspace/executeCommand
                       (list :command (concat "easycrypt." name) :arguments (vector argument))
                       on-result))

(defun ecls-server--break-undo (server)
  "End the current undo step in the buffers of SERVER."
  (dolist (buffer (eglot--managed-buffers server))
    (when (buffer-live-p buffer)
      (with-current-buffer buffer (undo-boundary)))))

(cl-defmethod eglot-handle-request :around
  ((server ecls-server) (_method (eql workspace/applyEdit)) &rest _)
  "Apply an edit of SERVER as an undo step of its own.
The user asked for it, so there is no prompt to interrupt typing."
  (ecls-server--break-undo server)
  (unwind-protect
      (condition-case nil
          ;; The option's name depends on the version of Eglot.
          (cl-progv '(eglot-confirm-server-initiated-edits eglot-confirm-server-edits) '(nil nil)
            (cl-call-next-method))
        (jsonrpc-error '(:applied :json-false :failureReason "the buffer has changed")))
    (ecls-server--break-undo server)))

(cl-defmethod eglot-handle-request
  ((_server ecls-server) (_method (eql window/showMessageRequest)) &key message &allow-other-keys)
  "Show MESSAGE without a prompt.
Its choices stay in the panel of searches."
  (message "ecls: %s %s" message (substitute-command-keys "See \\[ecls-show-runs]."))
  nil)

(cl-defmethod eglot-handle-notification
  ((_server ecls-server) (_method (eql window/showMessage)) &key message &allow-other-keys)
  "Show MESSAGE in the echo area."
  (message "ecls: %s" message))

(provide 'ecls-server)
;;; ecls-server.el ends here
