; Closures packed into 32 bits. As on Keiko, the top 8 number the procedure, in order of first
; packing. The other 24 are a position in a table of the frames that are still alive, or 0.

@keiko.procedures = internal global [256 x i32] zeroinitializer
@keiko.procedure_count = internal global i32 0
@keiko.frames = internal global [1048576 x { i8*, i32 }] zeroinitializer
@keiko.last_frame = internal global i32 0

; Enters a frame in the table, with the number of the function that it belongs to.
define i32 @keiko.push_frame(i8* %frame, i32 %owner) {
entry:
  %last = load i32, i32* @keiko.last_frame
  %position = add i32 %last, 1
  %room = icmp ult i32 %position, 1048576
  call void @keiko.require(i1 %room, i8* $"stack overflow", i32 0)
  store i32 %position, i32* @keiko.last_frame
  %slot = getelementptr [1048576 x { i8*, i32 }], [1048576 x { i8*, i32 }]* @keiko.frames, i32 0, i32 %position
  %half = insertvalue { i8*, i32 } zeroinitializer, i8* %frame, 0
  %whole = insertvalue { i8*, i32 } %half, i32 %owner, 1
  store { i8*, i32 } %whole, { i8*, i32 }* %slot
  ret i32 %position
}

define void @keiko.pop_frame() {
entry:
  %position = load i32, i32* @keiko.last_frame
  %last = sub i32 %position, 1
  store i32 %last, i32* @keiko.last_frame
  ret void
}

define i32 @keiko.pack(i32 %function, i32 %position) {
entry:
  %count = load i32, i32* @keiko.procedure_count
  br label %search
search:
  %number = phi i32 [ 0, %entry ], [ %next, %compare ]
  %slot = getelementptr [256 x i32], [256 x i32]* @keiko.procedures, i32 0, i32 %number
  %next = add i32 %number, 1
  %new = icmp eq i32 %number, %count
  br i1 %new, label %add, label %compare
compare:
  %listed = load i32, i32* %slot
  %same = icmp eq i32 %listed, %function
  br i1 %same, label %done, label %search
add:
  %room = icmp ult i32 %number, 256
  call void @keiko.require(i1 %room, i8* $"PACK of more than 256 procedures", i32 0)
  store i32 %function, i32* %slot
  store i32 %next, i32* @keiko.procedure_count
  br label %done
done:
  %high = shl i32 %number, 24
  %closure = or i32 %high, %position
  ret i32 %closure
}

; The number of a closure's function, or 0 if it has none.
define i32 @keiko.unpack_function(i32 %closure) {
entry:
  %number = lshr i32 %closure, 24
  %slot = getelementptr [256 x i32], [256 x i32]* @keiko.procedures, i32 0, i32 %number
  %function = load i32, i32* %slot
  ret i32 %function
}

define i8* @keiko.unpack_frame(i32 %closure, i32 %owner) {
entry:
  %position = and i32 %closure, 16777215
  %last = load i32, i32* @keiko.last_frame
  %alive = icmp ule i32 %position, %last
  %checked = select i1 %alive, i32 %position, i32 0
  %slot = getelementptr [1048576 x { i8*, i32 }], [1048576 x { i8*, i32 }]* @keiko.frames, i32 0, i32 %checked
  %whole = load { i8*, i32 }, { i8*, i32 }* %slot
  %found = extractvalue { i8*, i32 } %whole, 1
  %right = icmp eq i32 %found, %owner
  call void @keiko.require(i1 %right, i8* $"call of a procedure whose enclosing procedure has returned", i32 0)
  %frame = extractvalue { i8*, i32 } %whole, 0
  ret i8* %frame
}
