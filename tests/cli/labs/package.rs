//! `keiko lab package`: the zip is unpacked and run as Gradescope would, under a temporary root.

#![cfg(all(target_os = "linux", target_arch = "x86_64"))]

use super::{failures, json, path_with_bin, with_small_lab, write_script, write_solution};
use crate::common::Folder;
use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::process::Command;

/// Runs shell text in the folder, and gives what it printed.
fn shell(folder: &Folder, script: &str) -> String {
    let mut command = Command::new("bash");
    command
        .args(["-ec", script])
        .current_dir(folder.path())
        .env("PATH", path_with_bin(folder));
    let output = command.output().unwrap();
    assert!(output.status.success(), "{script}: {output:?}");
    String::from_utf8(output.stdout).unwrap()
}

/// Packages a lab and sets it up in `autograder/`. Gives false if that needs a root that we lack.
fn set_up(folder: &Folder, flags: &[&str]) -> bool {
    folder
        .keiko(&[&["lab", "package", "-o", "lab.zip"], flags].concat())
        .success();
    fs::set_permissions(folder.path(), PermissionsExt::from_mode(0o755)).unwrap();
    write_script(folder, "bin/apt-get", "echo \"$@\" >>installed");
    // Python's unzip drops the permissions, as a service's might.
    shell(
        folder,
        "python3 -m zipfile -e lab.zip autograder/source; bash autograder/source/setup.sh",
    );
    shell(
        folder,
        "install autograder/source/run_autograder autograder/; mkdir autograder/results",
    );
    let is_root = folder.path().metadata().unwrap().uid() == 0;
    if !is_root {
        eprintln!("run_autograder is not tried, since it needs root");
    }
    is_root
}

fn autograde(folder: &Folder) -> serde_json::Value {
    shell(folder, "cd autograder; ./run_autograder");
    json(&folder.read("autograder/results/results.json"))
}

#[test]
fn the_zip_marks_a_student_who_can_reach_nothing() {
    let folder = with_small_lab();
    let is_root = set_up(&folder, &["lab", "--install", "ocaml", "--timeout", "50"]);
    assert_eq!(folder.read("installed"), "update\ninstall --yes -- ocaml\n");
    assert!(
        folder
            .keiko(&["lab", "package", "lab", "-o", "lab.zip"])
            .failure(1)
            .contains("already exists")
    );
    let refusal = shell(&folder, "autograder/run_autograder 2>&1 || echo $?");
    assert!(refusal.ends_with("submission/ beside it\n2\n"), "{refusal}");
    if !is_root {
        return;
    }

    // The first path shows that the others fail for the right reason.
    let root = folder.path().join("autograder");
    folder.write("autograder/submission_metadata.json", "{}");
    let probe = format!(
        "exec >&2; id -un; cd '{}'
         for path in source/runtime/ld.so source/private/keiko source/private/lab/tests/secret/777.p \
             submission_metadata.json results/results.json
         do [ -r $path ] && echo reads $path; [ -w $path ] && echo writes $path; done
         for path in . source source/runtime results; do [ -w $path ] && echo writes $path; done; exit 1",
        root.display(),
    );
    write_solution(&folder, "autograder/submission", &probe);
    let results = autograde(&folder);
    let [("open/2", said)] = failures(&results)[..] else {
        panic!("{results}")
    };
    assert!(
        said.contains("It said:\n  nobody\n  reads source/runtime/ld.so\nThe program:"),
        "{said}"
    );
    assert_eq!(results["score"], 8.0);

    // No library of the host's is used, so the host's may be of any age.
    let libraries = shell(
        &folder,
        "cd autograder/source; runtime/ld.so --library-path runtime --list private/keiko",
    );
    assert!(
        libraries.contains("libc.so.6 => runtime/libc.so.6") && !libraries.contains("=> /"),
        "{libraries}"
    );

    // At the deadline, what has been earned stands.
    write_solution(&folder, "autograder/submission", "sleep 100");
    shell(
        &folder,
        "sed -i \"s/^deadline=('540')/deadline=(5)/\" autograder/run_autograder",
    );
    let results = autograde(&folder);
    assert_eq!(results["score"], 2.0, "{results}");

    fs::write(root.join("source/private/keiko"), "broken").unwrap();
    assert_eq!(autograde(&folder)["score"], 0);
}

#[cfg(feature = "llvm")]
#[test]
fn the_zip_runs_llvm_ir_without_the_toolkit() {
    let settings = "version = 1\nname = 'native'\ntitle = ''\nlanguage = 'oat'\nproduces = 'llvm'\n\
                    [[group]]\nname = 'all'\nweight = 1\n";
    let folder = Folder::with("lab/lab.toml", settings);
    let test =
        "int program(int argc, string[] argv) { return 139; }\n/* (*<<\n>>*) @status 139 */\n";
    folder.write("lab/tests/all/status.oat", test);
    if set_up(
        &folder,
        &["lab", "--command", "cat out.ll #", "--timeout", "100"],
    ) {
        folder.write(
            "autograder/submission/out.ll",
            "define i32 @main() {\n  ret i32 139\n}\n",
        );
        let results = autograde(&folder);
        assert_eq!(results["score"], 1.0, "{results}");
    }
}
