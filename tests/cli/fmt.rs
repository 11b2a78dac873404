use crate::support::{Folder, piped};

const UNTIDY: &str = "f   x=x+1\n";
const TIDY: &str = "f x = x + 1\n";

#[test]
fn standard_input_goes_to_standard_output() {
    assert_eq!(piped("fmt -", UNTIDY).stdout, TIDY);
    assert_eq!(piped("fmt -", TIDY).stdout, TIDY);
    assert_eq!((piped("fmt --check -", UNTIDY).status, piped("fmt --check -", TIDY).status), (1, 0));
}

#[test]
fn check_lists_what_fmt_changes() {
    let folder = Folder::with(&[("p/a.pfun", UNTIDY), ("p/b.pfun", TIDY), ("p/c.txt", UNTIDY)]);
    let finished = folder.run("fmt --check p");
    assert_eq!((finished.status, finished.stdout.replace('\\', "/").as_str()), (1, "p/a.pfun is not formatted\n"));
    assert_eq!(folder.read("p/a.pfun"), UNTIDY.as_bytes());
    assert_eq!(folder.run("fmt p").status, 0);
    assert_eq!((folder.read("p/a.pfun"), folder.read("p/c.txt")), (TIDY.into(), UNTIDY.into()));
    assert_eq!(std::fs::read_dir(folder.path("p")).unwrap().count(), 3);
}

#[cfg(unix)]
#[test]
fn links_and_permissions_survive_and_a_read_only_file_is_left_alone() {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with(&[("real.pfun", UNTIDY), ("locked.pfun", UNTIDY)]);
    fs::set_permissions(folder.path("real.pfun"), Permissions::from_mode(0o640)).unwrap();
    fs::set_permissions(folder.path("locked.pfun"), Permissions::from_mode(0o444)).unwrap();
    symlink("real.pfun", folder.path("link.pfun")).unwrap();
    assert_eq!(folder.run("fmt locked.pfun link.pfun").stderr, "error: cannot format locked.pfun: it is read-only\n");
    assert!(folder.path("link.pfun").is_symlink());
    assert_eq!((folder.read("real.pfun"), folder.read("locked.pfun")), (TIDY.into(), UNTIDY.into()));
    assert_eq!(fs::metadata(folder.path("real.pfun")).unwrap().permissions().mode() & 0o777, 0o640);
}
