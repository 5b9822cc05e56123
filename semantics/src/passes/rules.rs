//! The rules that the passes report.

macro_rules! rules {
    ($($variant:ident $name:literal $description:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum Rule { $($variant,)* }

        impl Rule {
            /// The number of the nearest rule in the thesis, or a word if it has none.
            pub(crate) fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            pub(crate) fn description(self) -> &'static str {
                match self { $(Self::$variant => $description,)* }
            }
        }
    };
}

rules! {
    Cases "R1.1" "the equations of a valuator become the cases of one definition"
    Where "R1.3" "`Where` names a value"
    Cond "R1.4" "`Cond` is a domain test and a conditional"
    Composition "compose" "`;`, `*`, `@` and `=>` stand for their definitions"
    Unfold "unfold" "an auxiliary function stands for its definition"
    Beta "beta" "an abstraction takes its argument"
    Eta "eta" "a function is given all its parameters"
    Share "share" "code that is used twice gets a name"
    Known "known" "a test whose outcome is known is dropped"
    Suspend "R3.8" "an argument that may not be needed becomes a thunk"
    Strict "R5.20" "a strict function evaluates its argument first"

    StateIdentity "R2.1" "an unchanged state needs no code"
    StateParameter "R2.2" "a state is not a parameter"
    StateArgument "R2.3" "a state is not an argument"
    StateSequence "R2.4" "making a state for the next step is sequencing"
    StateUpdate "R2.12" "updating the state is a store"
    StateConsult "R2.13" "applying the state is a load"
    StateResult "R2.14" "a state is not a result"

    Tail "R3.2" "a result that is given at once needs no name"
    Flatten "R3.5" "a block within a block is opened"
    Needed "R3.6" "a thunk that is forced in one place is evaluated there"
    Unused "unused" "a value that nothing uses is not made"

    SplitApplication "R4.1" "applying a continuation sends its values, then continues"
    SplitAbstraction "R4.2" "an abstraction that is a continuation is a label and destinations"
    SplitParameter "R4.3" "a continuation parameter is a label and destinations"
    SplitArgument "R4.4" "a continuation argument is a label and destinations"
    Return "R6.11" "the last continuation of a template is its return"
    LabelValue "label" "a continuation that is used as a value is closed over"

    DestinationParameter "R5.1" "a procedure that gives a value takes a destination"
    DestinationArgument "R5.3" "a last call is handed the destination"
    DestinationNamed "R5.4" "a named result gets a register"
    Load "R5.7" "a value is loaded into its destination"
    DestinationTemplate "R5.8" "a template has destinations of its own"
    DestinationContinuation "R5.14" "the parameter of a continuation gets a register"

    Jump "R6.1" "continuing is a jump"
    Conditional "R6.2" "a run-time conditional is jumps and labels"
    Loop "R6.3" "the fixed point of a continuation is a backward jump"
    Template "R6.4" "a template has an entry and an exit"
    Call "R6.6" "applying a template is a call"
    Forward "R6.9" "a continuation is a forward reference, fixed where its code starts"
    Skip "R6.15" "code that is only named here is jumped over"
    Thunk "R6.19" "a thunk is a template without parameters"

    Declare "R7.2" "updating an environment is a declaration"
    LookUp "R7.4" "applying an environment is a look-up"
    ForwardEnvironment "R7.8" "an environment that comes later is a forward reference"

    JumpToNext "R8.3" "a jump to the next instruction is dropped"
    Reverse "R8.4" "a conditional jump over a jump is reversed"
    Thread "thread" "a label on a jump stands for that jump's target"
    Unreachable "unreachable" "a jump that cannot be reached is dropped"
    UnusedLabel "unlabel" "a label that nothing refers to is dropped"
    Here "here" "a label that is fixed at once is not a forward reference"

    Transparent "R9.3" "a projection that has been checked needs no code"
    DirectLoad "R9.4" "a value is computed in the destination that it is bound for"
    Require "require" "a jump over a failure is a check"
}
