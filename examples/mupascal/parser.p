(* Mutual recursion needs no forward declaration: a calculator by recursive descent. *)
const input = "2*(3+4)-(9-1)*5.";
var position: integer;

proc eat(c: char): boolean;
begin
  if input[position] <> c then return false end;
  position := position + 1;
  return true
end;

proc sum(): integer;
  var value: integer;
begin
  value := product();
  while eat('+') do value := value + product()
  elsif eat('-') do value := value - product()
  end;
  return value
end;

proc product(): integer;
  var value: integer;
begin
  value := atom();
  while eat('*') do value := value * atom() end;
  return value
end;

proc atom(): integer;
  var value: integer;
begin
  if eat('(') then
    value := sum();
    if not eat(')') then exit(1) end
  else
    value := ord(input[position]) - ord('0');
    position := position + 1
  end;
  return value
end;

begin
  position := 0;
  print_num(sum()); newline()
end.

(*<<
-26
>>*)
