(* Records and pointers: a search tree that counts the letters of a word. *)
const word = "mississippi"; length = 11;

type
  tree = pointer to node;
  node = record letter: char; count: integer; left, right: tree end;

var root: tree; i: integer;

proc insert(var t: tree; letter: char);
begin
  if t = nil then
    new(t); t^.letter := letter; t^.count := 1
  elsif letter < t^.letter then
    insert(t^.left, letter)
  elsif letter > t^.letter then
    insert(t^.right, letter)
  else
    t^.count := t^.count + 1
  end
end;

proc show(t: tree);
begin
  if t <> nil then
    show(t^.left);
    print_char(t^.letter); print_char(' '); print_num(t^.count); newline();
    show(t^.right)
  end
end;

begin
  root := nil;
  for i := 0 to length - 1 do insert(root, word[i]) end;
  show(root)
end.

(*<<
i 4
m 1
p 2
s 4
>>*)
