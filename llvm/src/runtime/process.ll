; Starting, stopping, and the stack.

declare void @user.MAIN()
@keiko.module = external constant i8*
@keiko.error_status = external constant i32

declare i32 @dprintf(i32, i8*, ...)
declare void @exit(i32) noreturn
declare i32 @fflush(i8*)
declare void @perror(i8*)
declare i32 @pthread_attr_init(i8*)
declare i32 @pthread_attr_setstacksize(i8*, i64)
declare i32 @pthread_create(i8**, i8*, i8* (i8*)*, i8*)
declare i32 @pthread_join(i8*, i8**)
declare i32 @raise(i32)
declare i8* @signal(i32, void (i32)*)
declare i8* @llvm.frameaddress.p0i8(i32)

@keiko.argc = internal global i32 0
@keiko.argv = internal global i8** null
@keiko.stack_end = internal global i64 0

; The program runs in a thread, because that is the portable way to choose a stack's size.
define i32 @main(i32 %argc, i8** %argv) {
entry:
  %thread = alloca i8*
  %attributes = alloca i8, i32 256, align 16
  store i32 %argc, i32* @keiko.argc
  store i8** %argv, i8*** @keiko.argv
  ; Whatever our host does with SIGPIPE (13), a closed pipe ends the program.
  call i8* @signal(i32 13, void (i32)* null)
  ; SIGILL, SIGFPE and SIGSEGV.
  call i8* @signal(i32 4, void (i32)* @keiko.crash)
  call i8* @signal(i32 8, void (i32)* @keiko.crash)
  call i8* @signal(i32 11, void (i32)* @keiko.crash)
  call i32 @pthread_attr_init(i8* %attributes)
  call i32 @pthread_attr_setstacksize(i8* %attributes, i64 $STACK_BYTES)
  %error = call i32 @pthread_create(i8** %thread, i8* %attributes, i8* (i8*)* @keiko.thread, i8* null)
  %started = icmp eq i32 %error, 0
  br i1 %started, label %wait, label %fail
wait:
  %handle = load i8*, i8** %thread
  call i32 @pthread_join(i8* %handle, i8** null)
  ret i32 0
fail:
  call void @keiko.fail(i8* $"out of memory", i32 0)
  unreachable
}

define i8* @keiko.thread(i8* %unused) {
entry:
  %frame = call i8* @llvm.frameaddress.p0i8(i32 0)
  %top = ptrtoint i8* %frame to i64
  %end = sub i64 %top, $USABLE_STACK_BYTES
  store i64 %end, i64* @keiko.stack_end
  call void @user.MAIN()
  call void @keiko.exit(i32 0)
  unreachable
}

define void @keiko.exit(i32 %status) noreturn {
entry:
  %flushed = call i32 @fflush(i8* null)
  call void @keiko.check_written(i32 %flushed)
  call void @exit(i32 %status)
  unreachable
}

define void @keiko.check_written(i32 %result) {
entry:
  %failed = icmp slt i32 %result, 0
  br i1 %failed, label %fail, label %done
fail:
  call void @perror(i8* $"error: cannot write the output")
  call void @exit(i32 1)
  unreachable
done:
  ret void
}

; Saves what was printed before a crash, and then lets the signal take its course.
define void @keiko.crash(i32 %signal) cold {
entry:
  call i8* @signal(i32 %signal, void (i32)* null)
  call i32 @fflush(i8* null)
  call i32 @raise(i32 %signal)
  ret void
}

; Stops with a run-time error. Line 0 is no line.
define void @keiko.fail(i8* %message, i32 %line) cold noinline noreturn {
entry:
  call i32 @fflush(i8* null)
  call i32 (i32, i8*, ...) @dprintf(i32 2, i8* $"Runtime error: %s", i8* %message)
  %known = icmp ne i32 %line, 0
  br i1 %known, label %locate, label %stop
locate:
  call i32 (i32, i8*, ...) @dprintf(i32 2, i8* $" on line %u", i32 %line)
  br label %stop
stop:
  %module = load i8*, i8** @keiko.module
  call i32 (i32, i8*, ...) @dprintf(i32 2, i8* $" in module %s\0A", i8* %module)
  %status = load i32, i32* @keiko.error_status
  call void @exit(i32 %status)
  unreachable
}

define void @keiko.require(i1 %holds, i8* %message, i32 %line) {
entry:
  br i1 %holds, label %done, label %fail
fail:
  call void @keiko.fail(i8* %message, i32 %line)
  unreachable
done:
  ret void
}

define i64 @keiko.stack_limit() {
entry:
  %limit = load i64, i64* @keiko.stack_end
  ret i64 %limit
}

define void @keiko.check_stack() {
entry:
  %limit = call i64 @keiko.stack_limit()
  call i64 @keiko.descend(i64 %limit)
  ret void
}

; Checks the stack, and gives the limit for callees. That is a little higher, so endless recursion
; meets it even when the optimiser has made it a loop that uses no stack.
define i64 @keiko.descend(i64 %limit) {
entry:
  %frame = call i8* @llvm.frameaddress.p0i8(i32 0)
  %here = ptrtoint i8* %frame to i64
  %room = icmp ugt i64 %here, %limit
  call void @keiko.require(i1 %room, i8* $"stack overflow", i32 0)
  %higher = add i64 %limit, 16
  ret i64 %higher
}
