; Output, input and the command line.

declare i32 @fclose(i8*)
declare i8* @fdopen(i32, i8*)
declare i32 @fgetc(i8*)
declare i8* @fopen(i8*, i8*)
declare i32 @isspace(i32)
declare i32 @printf(i8*, ...)
declare i32 @putchar(i32)
declare i32 @ungetc(i32, i8*)
declare { i64, i1 } @llvm.smul.with.overflow.i64(i64, i64)
declare { i64, i1 } @llvm.sadd.with.overflow.i64(i64, i64)

@keiko.standard_input = internal global i8* null
@keiko.opened_input = internal global i8* null

define void @keiko.print_long(i64 %number) {
entry:
  %result = call i32 (i8*, ...) @printf(i8* $"%lld", i64 %number)
  call void @keiko.check_written(i32 %result)
  ret void
}

define void @keiko.print_num(i32 %number) {
entry:
  %wide = sext i32 %number to i64
  call void @keiko.print_long(i64 %wide)
  ret void
}

define void @keiko.print(i32 %number) {
entry:
  call void @keiko.print_char(i32 32)
  call void @keiko.print_num(i32 %number)
  ret void
}

define void @keiko.print_char(i32 %code) {
entry:
  %result = call i32 @putchar(i32 %code)
  call void @keiko.check_written(i32 %result)
  ret void
}

; To `printf`, as to us, a negative count is no count.
define void @keiko.print_string(i8* %string, i32 %count) {
entry:
  %result = call i32 (i8*, ...) @printf(i8* $"%.*s", i32 %count, i8* %string)
  call void @keiko.check_written(i32 %result)
  ret void
}

define void @keiko.newline() {
entry:
  call void @keiko.print_char(i32 10)
  ret void
}

; The C library's own `stdin` has a different name on each system.
define i8* @keiko.input() {
entry:
  %opened = load i8*, i8** @keiko.opened_input
  %standard = load i8*, i8** @keiko.standard_input
  %redirected = icmp ne i8* %opened, null
  %current = select i1 %redirected, i8* %opened, i8* %standard
  %ready = icmp ne i8* %current, null
  br i1 %ready, label %done, label %open
done:
  ret i8* %current
open:
  %stream = call i8* @fdopen(i32 0, i8* $"r")
  %readable = icmp ne i8* %stream, null
  call void @keiko.require(i1 %readable, i8* $"no more input", i32 0)
  store i8* %stream, i8** @keiko.standard_input
  ret i8* %stream
}

define void @keiko.read_char(i8* %target) {
entry:
  %input = call i8* @keiko.input()
  %code = call i32 @fgetc(i8* %input)
  %ended = icmp slt i32 %code, 0
  %byte = trunc i32 %code to i8
  %result = select i1 %ended, i8 127, i8 %byte
  store i8 %result, i8* %target
  ret void
}

; Reads blanks, perhaps a sign, and as many digits as there are.
define i64 @keiko.read_long() {
entry:
  %flushed = call i32 @fflush(i8* null)
  call void @keiko.check_written(i32 %flushed)
  %input = call i8* @keiko.input()
  br label %skip
skip:
  %first = call i32 @fgetc(i8* %input)
  %present = icmp sge i32 %first, 0
  call void @keiko.require(i1 %present, i8* $"no more input", i32 0)
  %first_class = call i32 @isspace(i32 %first)
  %leading_blank = icmp ne i32 %first_class, 0
  br i1 %leading_blank, label %skip, label %start
start:
  %minus = icmp eq i32 %first, 45
  %plus = icmp eq i32 %first, 43
  %signed = or i1 %minus, %plus
  %sign = select i1 %minus, i64 -1, i64 1
  br i1 %signed, label %after_sign, label %digit
after_sign:
  %second = call i32 @fgetc(i8* %input)
  br label %digit
digit:
  %code = phi i32 [ %first, %start ], [ %second, %after_sign ], [ %next, %digit ]
  %so_far = phi i64 [ 0, %start ], [ 0, %after_sign ], [ %number, %digit ]
  %number = call i64 @keiko.append_digit(i64 %so_far, i32 %code, i64 %sign)
  %next = call i32 @fgetc(i8* %input)
  %next_digit = sub i32 %next, 48
  %more = icmp ult i32 %next_digit, 10
  br i1 %more, label %digit, label %done
done:
  call i32 @ungetc(i32 %next, i8* %input)
  ret i64 %number
}

define i64 @keiko.append_digit(i64 %number, i32 %code, i64 %sign) {
entry:
  %digit = sub i32 %code, 48
  %wide = zext i32 %digit to i64
  %term = mul i64 %wide, %sign
  %product = call { i64, i1 } @llvm.smul.with.overflow.i64(i64 %number, i64 10)
  %shifted = extractvalue { i64, i1 } %product, 0
  %sum = call { i64, i1 } @llvm.sadd.with.overflow.i64(i64 %shifted, i64 %term)
  %product_overflows = extractvalue { i64, i1 } %product, 1
  %sum_overflows = extractvalue { i64, i1 } %sum, 1
  %overflows = or i1 %product_overflows, %sum_overflows
  %is_digit = icmp ult i32 %digit, 10
  %valid = select i1 %overflows, i1 false, i1 %is_digit
  call void @keiko.require(i1 %valid, i8* $"input is not an integer", i32 0)
  %result = extractvalue { i64, i1 } %sum, 0
  ret i64 %result
}

define i1 @keiko.open_in(i8* %name) {
entry:
  %file = call i8* @fopen(i8* %name, i8* $"r")
  %opened = icmp ne i8* %file, null
  br i1 %opened, label %switch, label %done
switch:
  call void @keiko.close_in()
  store i8* %file, i8** @keiko.opened_input
  br label %done
done:
  ret i1 %opened
}

define void @keiko.close_in() {
entry:
  %file = load i8*, i8** @keiko.opened_input
  %open = icmp ne i8* %file, null
  br i1 %open, label %close, label %done
close:
  call i32 @fclose(i8* %file)
  store i8* null, i8** @keiko.opened_input
  br label %done
done:
  ret void
}

define i32 @keiko.argument_count() {
entry:
  %count = load i32, i32* @keiko.argc
  ret i32 %count
}

define i8* @keiko.argument(i32 %number) {
entry:
  %count = load i32, i32* @keiko.argc
  %exists = icmp ult i32 %number, %count
  br i1 %exists, label %find, label %fail
fail:
  %wide = sext i32 %number to i64
  call void @keiko.fail_with(i8* $"there is no argument %lld", i64 %wide, i64 0, i32 0)
  unreachable
find:
  %arguments = load i8**, i8*** @keiko.argv
  %slot = getelementptr i8*, i8** %arguments, i32 %number
  %argument = load i8*, i8** %slot
  ret i8* %argument
}

define void @keiko.copy_argument(i32 %number, i8* %target, i64 %capacity) {
entry:
  %argument = call i8* @keiko.argument(i32 %number)
  %length = call i64 @strlen(i8* %argument)
  %fits = icmp ult i64 %length, %capacity
  call void @keiko.require(i1 %fits, i8* $"the argument does not fit in the array", i32 0)
  %size = add i64 %length, 1
  call i8* @memcpy(i8* %target, i8* %argument, i64 %size)
  ret void
}

define i8* @keiko.arguments() {
entry:
  %count = load i32, i32* @keiko.argc
  %length = zext i32 %count to i64
  %vector = call i8* @keiko.new_vector(i64 %length, i64 8)
  %elements = getelementptr i8, i8* %vector, i64 8
  %arguments = load i8**, i8*** @keiko.argv
  %from = bitcast i8** %arguments to i8*
  %size = mul i64 %length, 8
  call i8* @memcpy(i8* %elements, i8* %from, i64 %size)
  ret i8* %vector
}
