; The heap, vectors and strings. A vector is an i64 length and then the elements. Nothing is freed.

declare i8* @calloc(i64, i64)
declare i8* @memcpy(i8*, i8*, i64)
declare i32 @snprintf(i8*, i64, i8*, ...)
declare i64 @strlen(i8*)

@keiko.heap_left = internal global i64 $HEAP_BYTES

define noalias nonnull i8* @keiko.new(i64 %size) noinline {
entry:
  %left = load i64, i64* @keiko.heap_left
  %fits = icmp ult i64 %size, %left
  call void @keiko.require(i1 %fits, i8* $"out of memory", i32 0)
  ; Never zero, so that empty blocks differ; and near to what the C library really spends.
  %padded = add i64 %size, 16
  %rounded = and i64 %padded, -16
  %spent = call i64 @llvm.umax.i64(i64 %rounded, i64 32)
  %rest = call i64 @llvm.usub.sat.i64(i64 %left, i64 %spent)
  store i64 %rest, i64* @keiko.heap_left
  %bytes = call i64 @llvm.umax.i64(i64 %size, i64 1)
  %block = call i8* @calloc(i64 1, i64 %bytes)
  %got = icmp ne i8* %block, null
  call void @keiko.require(i1 %got, i8* $"out of memory", i32 0)
  ret i8* %block
}

declare i64 @llvm.umax.i64(i64, i64)
declare i64 @llvm.usub.sat.i64(i64, i64)

; Never inlined: callers are told that a vector's length does not change, and here it does.
define noalias nonnull i8* @keiko.new_vector(i64 %length, i64 %element_size) noinline {
entry:
  %negative = icmp slt i64 %length, 0
  br i1 %negative, label %fail, label %allocate
fail:
  call void @keiko.fail_with(i8* $"negative array size %lld", i64 %length, i64 0, i32 0)
  unreachable
allocate:
  %possible = icmp ult i64 %length, $HEAP_BYTES
  call void @keiko.require(i1 %possible, i8* $"out of memory", i32 0)
  %elements = mul i64 %length, %element_size
  %size = add i64 %elements, 8
  %vector = call i8* @keiko.new(i64 %size)
  %header = bitcast i8* %vector to i64*
  store i64 %length, i64* %header
  ret i8* %vector
}

; Stops with a run-time error whose message shows up to two numbers.
define void @keiko.fail_with(i8* %format, i64 %first, i64 %second, i32 %line) cold noinline noreturn {
entry:
  %message = alloca i8, i32 128
  call i32 (i8*, i64, i8*, ...) @snprintf(i8* %message, i64 128, i8* %format, i64 %first, i64 %second)
  call void @keiko.fail(i8* %message, i32 %line)
  unreachable
}

define void @keiko.check_nil(i8* %pointer, i32 %line) {
entry:
  %valid = icmp ne i8* %pointer, null
  call void @keiko.require(i1 %valid, i8* $"null pointer error", i32 %line)
  ret void
}

define void @keiko.check_null(i8* %pointer, i32 %line) {
entry:
  %valid = icmp ne i8* %pointer, null
  call void @keiko.require(i1 %valid, i8* $"Attempted to index null array", i32 %line)
  ret void
}

; Compared without signs, a negative index is too large.
define void @keiko.check_bound(i32 %index, i32 %length, i32 %line) {
entry:
  %valid = icmp ult i32 %index, %length
  call void @keiko.require(i1 %valid, i8* $"array bound error", i32 %line)
  ret void
}

define void @keiko.check_index(i64 %index, i64 %length, i32 %line) {
entry:
  %valid = icmp ult i64 %index, %length
  br i1 %valid, label %done, label %fail
fail:
  call void @keiko.fail_with(i8* $"Out of bounds index %lld for array length %lld", i64 %index, i64 %length, i32 %line)
  unreachable
done:
  ret void
}

define i32 @keiko.string_length(i8* %string) {
entry:
  %length = call i64 @strlen(i8* %string)
  %narrow = trunc i64 %length to i32
  ret i32 %narrow
}

define i8* @keiko.string_concat(i8* %left, i8* %right) {
entry:
  %left_length = call i64 @strlen(i8* %left)
  %right_length = call i64 @strlen(i8* %right)
  %length = add i64 %left_length, %right_length
  %size = add i64 %length, 1
  %string = call i8* @keiko.new(i64 %size)
  %middle = getelementptr i8, i8* %string, i64 %left_length
  call i8* @memcpy(i8* %string, i8* %left, i64 %left_length)
  call i8* @memcpy(i8* %middle, i8* %right, i64 %right_length)
  ret i8* %string
}

define i8* @keiko.string_of_long(i64 %number) {
entry:
  %string = call i8* @keiko.new(i64 21)
  call i32 (i8*, i64, i8*, ...) @snprintf(i8* %string, i64 21, i8* $"%lld", i64 %number)
  ret i8* %string
}

define i8* @keiko.vector_of_string(i8* %string) {
entry:
  %length = call i64 @strlen(i8* %string)
  %vector = call i8* @keiko.new_vector(i64 %length, i64 8)
  %words = bitcast i8* %vector to i64*
  br label %test
test:
  %index = phi i64 [ 0, %entry ], [ %next, %copy ]
  %more = icmp ult i64 %index, %length
  br i1 %more, label %copy, label %done
copy:
  %next = add i64 %index, 1
  %from = getelementptr i8, i8* %string, i64 %index
  %to = getelementptr i64, i64* %words, i64 %next
  %byte = load i8, i8* %from
  %word = sext i8 %byte to i64
  store i64 %word, i64* %to
  br label %test
done:
  ret i8* %vector
}

define i8* @keiko.string_of_vector(i8* %vector) {
entry:
  call void @keiko.check_null(i8* %vector, i32 0)
  %words = bitcast i8* %vector to i64*
  %length = load i64, i64* %words
  %size = add i64 %length, 1
  %string = call i8* @keiko.new(i64 %size)
  br label %test
test:
  %index = phi i64 [ 0, %entry ], [ %next, %copy ]
  %more = icmp ult i64 %index, %length
  br i1 %more, label %copy, label %done
copy:
  %next = add i64 %index, 1
  %from = getelementptr i64, i64* %words, i64 %next
  %to = getelementptr i8, i8* %string, i64 %index
  %word = load i64, i64* %from
  %byte = trunc i64 %word to i8
  %nonzero = icmp ne i8 %byte, 0
  call void @keiko.require(i1 %nonzero, i8* $"zero byte in a string", i32 0)
  store i8 %byte, i8* %to
  br label %test
done:
  ret i8* %string
}
